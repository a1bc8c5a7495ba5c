using System.Globalization;

namespace ProstheticController.Simulation.Emulators.Trigno;

/// <summary>What is paired with the emulated base, and what its utility says about that.</summary>
/// <param name="Slots">That of each channel's sensor.</param>
/// <param name="RateHz">The sensors' own, which it claims whatever it sends.</param>
internal sealed record BaseStation(int[] Slots, double RateHz)
{
    public const int Columns = 16;

    private const string Unknown = "INVALID COMMAND";
    public const double UsualFrameS = 0.0135;

    /// <summary>An old utility knows few questions, gives each slot its own column, and uses the legacy ports.</summary>
    public bool IsOld { get; init; }

    /// <summary>As the guide's text has it; its appendix counts from 1.</summary>
    public bool CountsFromZero { get; init; }

    /// <summary>A slot that is empty has a column all the same.</summary>
    public bool KeepsColumnsOfSlots { get; init; }

    /// <summary>Of the three channels beside each sensor's EMG; null if it has none.</summary>
    public string? AuxiliaryUnit { get; init; } = "g";

    /// <summary>At first. An old utility has none to change.</summary>
    public UtilitySettings Settings { get; init; } = new();

    /// <summary>Has the first word on every command; null leaves it to the usual answer.</summary>
    public Func<string, string?> Quirk { get; init; } = _ => null;

    public string Greeting => $"Delsys Trigno System Digital Protocol Version {(IsOld ? "2.6" : "3.6.0")} ";

    /// <summary>The frame is stretched to hold whole rows at a rate that no real sensor has.</summary>
    public int RowsPerFrame => (int)Math.Round(RateHz * UsualFrameS);

    /// <summary>From 0.</summary>
    public int ColumnOf(int channel) => IsOld || KeepsColumnsOfSlots ? Slots[channel] - 1 : channel;

    /// <summary>For all but the commands that start, stop and end a session.</summary>
    public string Answer(string command) =>
        command.Split(' ', 3) switch
        {
            ["ENDIAN", "LITTLE"] => "OK",
            ["SENSOR", var number, var question]
                when int.TryParse(number, CultureInfo.InvariantCulture, out int slot) && slot is >= 1 and <= Columns =>
                AnswerFor(Array.IndexOf(Slots, slot), question),
            ["RATE?"] => IsOld ? $"{RateHz:0.###}" : "CANNOT COMPLETE",
            _ when IsOld => Unknown,
            ["MAX", "SAMPLES", "EMG?"] => $"{RowsPerFrame}",
            ["FRAME", "INTERVAL?"] => $"{RowsPerFrame / RateHz:0.#########}",
            _ => Unknown,
        };

    /// <param name="channel">Negative for an empty slot.</param>
    private string AnswerFor(int channel, string question) =>
        question switch
        {
            "PAIRED?" => channel < 0 ? "NO" : "YES",
            "TYPE?" when channel >= 0 => IsOld ? "D" : "O",
            _ when IsOld => Unknown,
            "ACTIVE?" => channel < 0 ? "NO" : "YES",
            _ when channel < 0 => "CANNOT COMPLETE",
            "STARTINDEX?" => $"{ColumnOf(channel) + (CountsFromZero ? 0 : 1)}",
            "AUXCHANNELCOUNT?" => AuxiliaryUnit is null ? "0" : "3",
            "CHANNEL 1 UNITS?" => "V",
            "CHANNEL 2 UNITS?" or "CHANNEL 3 UNITS?" or "CHANNEL 4 UNITS?" => AuxiliaryUnit ?? "CANNOT COMPLETE",
            "EMGCHANNELCOUNT?" => "1",
            _ => Unknown,
        };
}
