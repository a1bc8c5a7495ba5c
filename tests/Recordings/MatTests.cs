using ProstheticController.Recordings;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Recordings;

public sealed class MatTests(MatFiles files) : IClassFixture<MatFiles>, IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("plain.mat")]
    [InlineData("packed.mat")]
    public void NinaPro_gives_its_labels_repetitions_glove_and_acceleration(string name)
    {
        Samples read = Samples.Read(files[name]);
        read.AssertEqualTo(
            $"file = scipy.io.loadmat('{files[name]}')\nvalues = np.hstack([file['emg'], file['acc'], file['glove']])"
        );
        Assert.Equal((200, 3, "glove2"), (read.Info.RateHz, read.Info.AccelerationAxes, read.Info.Dofs[^1]));
        Assert.Equal([new Cue("rest"), new("7", 1), new("7", 2)], read.Cues.Distinct());
    }

    [Theory]
    [InlineData("other.mat", "no matrix of samples, but only 'signal'")]
    [InlineData("several.mat", "several matrices that may be the samples, 'raw, filtered'")]
    [InlineData("deep.mat", "limit of 16 levels of nesting")]
    [InlineData("wide.mat", "limit of 4,096 columns")]
    public void A_MAT_file_that_cannot_be_used_says_why(string name, string cause) =>
        Assert.Contains(cause, Samples.Refusal(files[name]));

    [Theory]
    [InlineData("relabel.mat")]
    [InlineData("lone.mat")]
    [InlineData("timed.mat")]
    [InlineData("hdf.mat")]
    public void Other_layouts_give_their_samples_rate_and_labels(string name)
    {
        Samples read = Samples.Read(files[name]);
        Assert.Equal(Samples.Read(files["two.mat"]).Emg, read.Emg);
        Assert.Equal((500, "1", "2"), (read.Info.RateHz, read.Cues[31]!.Label, read.Cues[32]!.Label));
    }

    [Fact]
    public void Version_7_3_holds_structures_cells_and_text_as_the_older_ones_do()
    {
        (Samples old, Samples hdf) = (Samples.Read(files["session.mat"]), Samples.Read(files["hdf-session.mat"]));
        Assert.Equal(old.Emg, hdf.Emg);
        Assert.Equal(old.Cues, hdf.Cues);
        Assert.Contains(
            "save('copy.mat', '-v7')",
            Samples.Refusal(_scratch.Write("cut.mat", File.ReadAllBytes(files["hdf.mat"])[..700]))
        );
    }

    /// <summary>Random damage seldom hits the few bytes that are the top of a size.</summary>
    [Theory]
    [InlineData("hdf.mat")]
    [InlineData("hdf-session.mat")]
    public void No_size_in_a_version_7_3_file_is_believed(string name)
    {
        byte[] sound = File.ReadAllBytes(files[name]);
        for (int at = 515; at < sound.Length; at += 4)
        {
            string path = _scratch.Write("damaged.mat", [.. sound[..at], 5, .. sound[(at + 1)..]]);
            long before = GC.GetAllocatedBytesForCurrentThread();
            Exception? error = Record.Exception(() => new RecordingReader(path).Dispose());
            Assert.True(error is null or InputException, $"byte {at}: {error}");
            Assert.True(GC.GetAllocatedBytesForCurrentThread() - before < 32 << 20, $"byte {at}: {error}");
        }
    }

    [Fact]
    public void EMGworks_signals_each_keep_their_own_rate_and_length()
    {
        Samples read = Samples.Read(files["emgworks.mat"]);
        Assert.Equal(Samples.Read(files["two.mat"]).Emg, read.Emg);
        Assert.Equal((500, 3), (read.Info.RateHz, read.Info.AccelerationAxes));
        Assert.Equal([0, 0, 1, 1, 2], read.Rows[..5].Select(row => row[2]));
    }

    [Theory]
    [InlineData(1, 2, "1", "1 of exercise 2")]
    [InlineData(2, 1, "1 of exercise 2", "1")]
    [InlineData(1, 3, "1", "18")]
    [InlineData(2, 2, "1", "1")]
    public void Motions_of_NinaPros_exercises_are_kept_apart_where_their_numbers_begin_again(
        int first,
        int second,
        string firstLabel,
        string secondLabel
    )
    {
        string list = _scratch.Write(
            "list.csv",
            $"file,label\n{files[$"exercise{first}.mat"]},\n{files[$"exercise{second}.mat"]},\n"
        );
        Assert.Equal(
            ["rest", firstLabel, "rest", secondLabel],
            TrialList.Read(list).Trials.Select(trial => trial.Label)
        );
    }
}
