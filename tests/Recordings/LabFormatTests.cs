using ProstheticController.Signals;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Recordings;

public sealed class LabFormatTests(LabFiles files) : IClassFixture<LabFiles>, IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("NumPy", null, null, false, "rows.npy columns.npy across.npy half.npy padded.npy")]
    [InlineData("NumPy", 500.0, null, true, "words.npz cues.npz")]
    [InlineData("EEGLAB MAT", 500.0, null, false, "epochs.mat")]
    [InlineData("WAV", 500.0, null, false, "u1.wav i2.wav i4.wav f4.wav f8.wav extensible.wav")]
    [InlineData("C3D", 500.0, Unit.Millivolt, false, "intel.c3d unsigned.c3d dec.c3d mips.c3d")]
    [InlineData(
        "Excel",
        500.0,
        Unit.Millivolt,
        true,
        "plain.xlsx titled.xlsx remark.xlsx texts.xlsx pasted.xlsx dated.xlsx old.xls"
    )]
    public void A_file_gives_the_values_that_were_saved(
        string format,
        double? rateHz,
        Unit? unit,
        bool isLabelled,
        string names
    ) => Assert.All(names.Split(' '), name =>
        {
            Samples read = Samples.Read(files[name]);
            Assert.Equal((format, rateHz, unit), (read.Info.Format, read.Info.RateHz, read.Info.Unit));
            Assert.Equal(files.Values, read.Emg);
            Assert.Equal(
                isLabelled ? ("rest", "hand_close") : (null, null),
                (read.Cues[39]?.Label, read.Cues[40]?.Label)
            );
        });

    [Theory]
    [InlineData("cube.npy", "three or more dimensions")]
    [InlineData("cube.mat", "'trials' is 2 × 40 × 3")]
    [InlineData("objects.npy", "Python objects")]
    [InlineData("bomb.npz", "unpacks to")]
    [InlineData("broken.xlsx", "line 53, column 3: 'oops'")]
    public void What_cannot_be_read_is_named(string name, string words) =>
        Assert.Contains(words, Samples.Refusal(files[name]));

    [Theory]
    [InlineData("i2.wav", 79)]
    [InlineData("intel.c3d", 75)]
    public void A_recording_that_was_cut_off_gives_its_whole_samples_and_says_so(string name, int rows)
    {
        Samples read = Samples.Read(_scratch.Write(name, File.ReadAllBytes(files[name])[..^3]));
        Assert.Equal(files.Values.Take(3 * rows), read.Emg);
        Assert.Contains(read.Notes, note => note.Contains("those are read"));
    }

    [Theory]
    [InlineData("rows.npy")]
    [InlineData("words.npz")]
    [InlineData("extensible.wav")]
    [InlineData("mips.c3d")]
    [InlineData("plain.xlsx")]
    [InlineData("old.xls")]
    public void A_damaged_file_gives_samples_or_a_clear_error(string name)
    {
        (byte[] sound, var random, int refused) = (File.ReadAllBytes(files[name]), new Random(7), 0);
        for (int round = 0; round < 150; round++)
        {
            // Every other round keeps to the header.
            int reach =
                round % 2 == 0 ? sound.Length
                : name.EndsWith("c3d", StringComparison.Ordinal) ? 750
                : 128;
            string path = _scratch.Write(
                name,
                [.. MutatedFileTests.Mutated(sound[..reach], random), .. sound[reach..]]
            );
            long before = GC.GetAllocatedBytesForCurrentThread();
            Exception? error = Record.Exception(() => Samples.Read(path));
            Assert.True(error is null or InputException, $"round {round}: {error}");
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 32 << 20);
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, 1, 149);
    }
}
