using System.Globalization;
using ProstheticController.Devices.Checking;
using ProstheticController.Signals.Kinds;

namespace ProstheticController.Tests.Devices.Checking;

/// <summary>A board that prints numbers says nothing of its rails.</summary>
public sealed class StuckElectrodesTests
{
    /// <summary>Each channel goes round its own values. The stuck ones are counted from 1.</summary>
    [Theory]
    [InlineData("511 512 513 | 0", null, "2")]
    [InlineData("511 512 513 | 0 0 1023 1023", null, "2")]
    [InlineData("2047 2049 | 4095 4093 | 4094", null, "2 3")]
    [InlineData("511 512 513 | 510 512 | 0", null, "3")]
    [InlineData("0 | 0 | 675 676", null, "3")]
    [InlineData("5.00", null, "1")]
    [InlineData("0.02 0.03 | 3.29 3.30", "envelope", "2")]
    [InlineData("0 | 675 676", "envelope", "2")]
    [InlineData("675 | 680", null, "1 2")]
    [InlineData("511 512 513 | 512", null, "")]
    [InlineData("2.49 2.50 | 2.50 2.51", null, "")]
    [InlineData("0 | 0", null, "")]
    [InlineData("4 5 5 5 5 | 12", "envelope", "")]
    [InlineData("0 | 500 560 620 680", null, "")]
    [InlineData("0 | 700 900 1023 1023", "envelope", "")]
    public void Rails_are_told_from_rest_and_from_a_contraction(string channels, string? kind, string stuck)
    {
        float[][] rounds =
        [
            .. channels
                .Split(" | ")
                .Select(round =>
                    Array.ConvertAll(round.Split(' '), word => float.Parse(word, CultureInfo.InvariantCulture))
                ),
        ];
        float[][] frames =
        [
            .. Enumerable.Range(0, 600).Select(at => Array.ConvertAll(rounds, round => round[at % round.Length])),
        ];
        var heard = new Listening(new(rounds.Length, 250), frames, [], Packets: 600, new());
        SignalKind? known = kind is null ? null : SignalKind.Named(kind);
        Assert.Equal(stuck, StuckElectrodes.Find(heard, range: null, known, isCalibrated: false).ToString());
    }
}
