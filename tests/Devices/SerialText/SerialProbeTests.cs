using ProstheticController.Decoding.Profiles;
using ProstheticController.Devices;
using ProstheticController.Devices.SerialText;
using ProstheticController.Service;
using ProstheticController.Service.State;
using ProstheticController.Signals;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Devices.SerialText;

/// <summary>Finding the layout, and what <c>doctor</c> says, on a virtual clock.</summary>
public sealed class SerialProbeTests
{
    private readonly Sketch _sketch = new();

    [Theory]
    [InlineData(47, 50)]
    [InlineData(62.5, 62)]
    [InlineData(99, 100)]
    [InlineData(197.5, 200)]
    [InlineData(702, 700)]
    [InlineData(992, 1000)]
    [InlineData(4200, 4000)]
    public void The_layout_has_a_round_rate_if_that_seems_meant(double rateHz, double nominalHz)
    {
        _sketch.RateHz = rateHz;
        Assert.Equal(new SensorLayout(2, nominalHz), Survey().Layout());
    }

    [Fact]
    public void A_sketch_that_is_too_slow_is_told_its_rate()
    {
        _sketch.RateHz = 10;
        Assert.Contains("prints 10 lines a second, and 50 are needed", Refusal<InputException>());
    }

    [Fact]
    public void A_silent_board_is_given_up()
    {
        _sketch.RateHz = 0;
        Assert.Contains("prints nothing", Refusal<IOException>());
    }

    [Fact]
    public void A_column_of_times_is_not_taken_for_an_electrode()
    {
        _sketch.Line = number => $"{10 * number},{number % 9},0";
        Assert.Contains("column 1 only counts up", Refusal<InputException>());
        Assert.Equal(new SensorLayout(2, 100), Survey("serial://port?channels=2-3").Layout());
    }

    [Theory]
    [InlineData("serial://port", 1000, null)]
    [InlineData("serial://port?baud=9600", 1000, "fills its 9600 baud")]
    [InlineData("serial://port", 20, "5 % of its lines are damaged")]
    public void Doctor_finds_a_full_or_noisy_line(string address, int damagedOneIn, string? words)
    {
        _sketch.Line = number => number % damagedOneIn == 9 ? "100,\0" : $"10{number % 3},30{number % 7}";
        Finding[] findings = [.. new SerialKind().Examine(Survey(address), new SensorLayout(2, 105))];
        Assert.Contains("prints '#,#' 100.", findings[0].Text);
        Assert.Equal(words is null ? 0 : 1, findings.Count(finding => finding.IsProblem));
        Assert.Contains(words ?? "times a second", findings[^1].Text);
    }

    [Theory]
    [InlineData("1023", "column 1 (1023)", true)]
    [InlineData("0", "column 1 (0)", false)]
    [InlineData("1000,{0}", "column 1 (1000);", false)]
    public void Doctor_says_that_a_value_never_changes(string line, string words, bool isProblem)
    {
        _sketch.Line = number => line.Replace("{0}", $"{number % 5}");
        Finding still = Assert.Single(new SerialKind().Examine(Survey(), null), finding =>
            finding.Text.Contains("never changes")
        );
        Assert.Contains(words, still.Text);
        Assert.Equal(isProblem, still.IsProblem);
    }

    [Fact]
    public void Bytes_that_are_no_text_may_be_packets()
    {
        _sketch.Line = number => $"\u0002\u0001Z{number}\0";
        Assert.Contains("may send binary packets", Refusal<IOException>());
    }

    [Fact]
    public void Doctor_names_both_layouts_when_the_profile_does_not_fit() =>
        Assert.Contains(
            "2 channels at 100 Hz, but the profile is for 2 channels at 200 Hz",
            Assert
                .Throws<InputException>(() => new SerialKind().Examine(Survey(), new SensorLayout(2, 200)).ToList())
                .Message
        );

    [Theory]
    [InlineData(8, 1000, true)]
    [InlineData(8, 930, true)]
    [InlineData(8, 850, false)]
    [InlineData(7, 1000, false)]
    public void A_calibration_is_kept_when_the_next_start_measures_nearly_the_same_rate(
        int channels,
        double rateHz,
        bool isKept
    )
    {
        using var scratch = new Scratch();
        using var folder = StateFolder.Open(new Config { StatePath = scratch.Folder }, _ => { });
        var first = new ProfileShelf(folder, _sketch.Time);
        first.StartNear(Profile.Blank(Wearers.Layout), SketchRate.Tolerance, "serial", _ => { });
        first.Choose(first.Add(Wearers.Covariance, "mine", "test").Id);

        var found = new SensorLayout(channels, rateHz);
        var next = new ProfileShelf(folder, _sketch.Time);
        Assert.Equal(
            isKept ? Wearers.Layout : found,
            next.StartNear(Profile.Blank(found), SketchRate.Tolerance, "serial", _ => { }).Layout
        );
        Assert.Equal(isKept ? "mine" : null, next.InUse?.Name);
    }

    private SerialProbe Survey(string address = "serial://port") =>
        SerialProbe.Take(SerialAddress.From(new Address(address)), _sketch.Read, _sketch.Time);

    private string Refusal<T>()
        where T : Exception => Assert.Throws<T>(() => Survey().Layout()).Message;
}
