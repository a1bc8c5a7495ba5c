using System.Text;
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
    [InlineData("other.mat", "neither NinaPro's emg nor BioPatRec's recSession, but 'signal'")]
    [InlineData("deep.mat", "limit of 16 levels of nesting")]
    [InlineData("wide.mat", "limit of 4,096 columns")]
    public void A_MAT_file_that_cannot_be_used_says_why(string name, string cause) =>
        Assert.Contains(cause, Samples.Refusal(files[name]));

    [Fact]
    public void A_MAT_v73_file_is_refused_with_how_to_save_it_again() =>
        Assert.Contains(
            "save('copy.mat', '-v7')",
            Samples.Refusal(
                _scratch.Write(
                    "h.mat",
                    [.. Encoding.ASCII.GetBytes("MATLAB 7.3 MAT-file".PadRight(124)), 0, 2, .. "IM"u8, .. new byte[400]]
                )
            )
        );
}
