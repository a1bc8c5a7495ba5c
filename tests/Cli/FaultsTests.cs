using System.Globalization;
using ProstheticController.Recordings;
using ProstheticController.Service;
using ProstheticController.Simulation;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Cli;

public sealed class FaultsTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Machados_table_shows_the_virtual_channel_mending_a_saturated_one()
    {
        string Trials(string folder, int seed) =>
            TrialListWriter.Write(
                new SimulatedWearer(Wearers.Layout, seed: seed).Calibrate(Wearers.Labels[..5], 3),
                _scratch[folder]
            );
        Child.Prosthetic("fit", Trials("train", 0), "--decoder", "svm", "--out", _scratch["svm.profile"]).Succeeded();
        string[][] table =
        [
            .. Child
                .Prosthetic("faults", Trials("test", 1), "--profile", _scratch["svm.profile"], "--channels", "2", "3,7")
                .Succeeded()
                .Output.Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries)),
        ];

        Assert.Equal(["channels", "2", "3,7"], table.Select(row => row[0]));
        double Cell(string column) =>
            double.Parse(table[1][Array.IndexOf(table[0], column)], CultureInfo.InvariantCulture);
        Assert.InRange(Cell("clean"), 90, 100);
        Assert.InRange(Cell("faulty"), 0, 50);
        Assert.InRange(Cell("virtual"), Cell("clean") - 5, 100);
        Assert.InRange(Cell("flagged"), 99, 100);
    }

    [Fact]
    public void Replay_lists_the_failed_channels_from_1()
    {
        float[] frames =
        [
            .. Wearers.Perform(("hand_open", 1)).Select((sample, at) => at % 8 is 0 or 6 ? float.NaN : sample),
        ];
        Dictionary<string, string> last = Child
            .Prosthetic("replay", _scratch.WriteRecording("emg.csv", frames, 8), "--profile", Config.DemoProfilePath)
            .Succeeded()
            .Rows()[^1];
        Assert.Equal(("1 7", "degraded", "hand_open"), (last["faulty"], last["state"], last["motion"]));
    }

    [Theory]
    [InlineData("sim?fault=satruation", "did you mean 'saturation'?")]
    [InlineData("sim?fault=flat&channels=9", "from 1 to 8")]
    public void A_wrong_fault_is_refused(string source, string message) =>
        Child.Prosthetic("run", "--source", source).RefusedWith(message);
}
