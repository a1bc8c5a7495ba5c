using ProstheticController.Signals;
using ProstheticController.Simulation;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Benchmarks;

public sealed class WearSectionTests : IDisposable
{
    private const string Page = "# Results\n\n## Classes\n\nKept.\n\n## Wear\n\n### Stale\n\n## Method\n\nKept too.\n";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Wear_is_remade_alone_for_the_held_out_half_in_natural_order_and_for_all_people()
    {
        WriteSitting("p9", lastMade: "hand_open");
        WriteSitting("p10", lastMade: "hand_close");
        Remake(Page).Succeeded();

        string page = File.ReadAllText(_scratch["page.md"]);
        Assert.StartsWith("# Results\n\n## Classes\n\nKept.\n\n## Wear\n", page, StringComparison.Ordinal);
        Assert.EndsWith("|\n\n## Method\n\nKept too.\n", page, StringComparison.Ordinal);
        Assert.DoesNotContain("Stale", page);
        Assert.False(Directory.Exists(_scratch["cache"]));

        // Two cues are left after the calibration, and p10 gets one of them wrong.
        Assert.Equal(
            [("1", "50.0"), ("2", "75.0")],
            page.Split('\n')
                .Where(line => line.StartsWith("| `armband` | same sitting |", StringComparison.Ordinal))
                .Select(line => line.Split('|', StringSplitOptions.TrimEntries))
                .Select(cells => (cells[3], cells[6]))
        );
    }

    [Fact]
    public void Missing_or_damaged_sittings_are_refused_and_the_page_stays()
    {
        Remake(Page).RefusedWith("holds no sittings");
        _scratch.Write("data/armband/p1/sitting1.npz", "not an archive");
        Assert.Contains("sitting1.npz: is no sitting", Remake(Page).Errors);
        Assert.Contains("is not a results page", Remake("# Notes\n").Errors);
        Assert.Equal("# Notes\n", File.ReadAllText(_scratch["page.md"]));
    }

    /// <summary>Four rounds of closing and opening, each for 2 s after 2 s of rest.</summary>
    private void WriteSitting(string person, string lastMade)
    {
        var wearer = new SimulatedWearer(new SensorLayout(Channels: 6, RateHz: 250));
        string[] round = ["rest", "hand_close", "rest", "hand_open"];
        string[] made = [.. round, .. round, .. round, .. round[..^1], lastMade, "rest"];
        string samples = _scratch.Write(
            $"data/armband/{person}/samples.txt",
            string.Join('\n', made.SelectMany(motion => wearer.Perform(motion, seconds: 2)))
        );
        Child.SciPy(
            $"""
            np.savez('{_scratch[$"data/armband/{person}/sitting1.npz"]}', emg=np.loadtxt('{samples}').reshape(-1, 6),
                     labels=['rest', 'hand_close', 'hand_open'], cue=np.repeat([0, 1, 0, 2] * 4 + [0], 500), rate_hz=250)
            """
        );
    }

    private Outcome Remake(string page) =>
        Child.Run([
            Repository.File("benchmarks/results"),
            _scratch["data"],
            .. (string[])["--only", "wear", "--prosthetic", Child.Executable],
            .. (string[])["--out", _scratch.Write("page.md", page), "--cache", _scratch["cache"]],
        ]);
}
