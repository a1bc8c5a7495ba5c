using ProstheticController.Clinic.Calibrating;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Clinic;

public sealed class FloorTests : IDisposable
{
    private static readonly string[] Labels = ["rest", "hand_close", "hand_open"];
    private static readonly int[] HandTargets = [0, 1, -1];

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(85, 70, 70, 99.0, null)]
    [InlineData(84.9, 100, 100, null, "it scores 84 % on rest, under the floor of 85 %")]
    [InlineData(90, 60, 59, null, "it scores 69 %, under the floor of 70 %")]
    [InlineData(100, 100, 50, 70.0, "it scores 50 % on hand_open, under the floor of 70 %")]
    [InlineData(100, 100, 50, 69.0, null)]
    public void The_floor_is_the_one_in_the_manual(
        double rest,
        double close,
        double open,
        double? current,
        string? shortfall
    )
    {
        MotionReview[] motions =
        [
            new("rest", rest, null, false),
            new("hand_close", close, null, false),
            new("hand_open", open, null, false),
        ];
        Assert.Equal(shortfall, Floor.ShortfallOf(new((rest + close + open) / 3, current, motions)));
    }

    [Theory]
    [InlineData("covariance")]
    [InlineData("covariance-regression")]
    [InlineData("two-site")]
    public void Fit_warns_of_a_profile_at_chance_and_not_of_a_sound_one(string decoder)
    {
        string[][] files = Simulated();
        Assert.DoesNotContain("unfit", Fit(decoder, files).Errors);

        // Each label gets trials of all three kinds.
        string[][] mixed =
        [
            .. Enumerable
                .Range(0, 3)
                .Select(label => Enumerable.Range(0, 4).Select(at => files[(label + at) % 3][at]).ToArray()),
        ];
        Assert.Matches("warning: .*me.profile is unfit .* under the floor", Fit(decoder, mixed).Errors);
    }

    [Fact]
    public void Fit_warns_of_one_that_takes_rest_for_a_motion_although_its_mean_is_good()
    {
        string[][] files = Simulated();
        Outcome outcome = Fit(
            "covariance",
            [
                [.. files[0][..3], files[1][3]],
                files[1][..3],
                files[2],
            ]
        );
        Assert.Contains("on rest, under the floor of 85 %, and takes it for hand_close", outcome.Errors);
    }

    /// <summary>Four trials each of rest, closing and opening.</summary>
    private string[][] Simulated()
    {
        Child.Prosthetic("simulate", "--out", _scratch["t"], "--channels", "4", "--rate", "200").Succeeded();
        string[][] rows = [.. File.ReadLines(_scratch["t/trials.csv"]).Select(line => line.Split(','))];
        return [.. Labels.Select(label => rows.Where(row => row[1] == label).Select(row => row[0]).Take(4).ToArray())];
    }

    private Outcome Fit(string decoder, string[][] files)
    {
        bool hasTargets = decoder == "covariance-regression";
        IEnumerable<string> rows = files.SelectMany(
            (own, label) =>
                own.Select(file => $"{file},{Labels[label]},200{(hasTargets ? $",{HandTargets[label]}" : "")}\n")
        );
        string list = _scratch.Write(
            "t/list.csv",
            $"file,label,rate_hz{(hasTargets ? ",target:hand" : "")}\n{string.Concat(rows)}"
        );
        return Child.Prosthetic("fit", list, "--decoder", decoder, "--out", _scratch["me.profile"]).Succeeded();
    }
}
