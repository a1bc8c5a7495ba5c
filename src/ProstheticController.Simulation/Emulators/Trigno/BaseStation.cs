using System.Globalization;

namespace ProstheticController.Simulation.Emulators.Trigno;

/// <summary>What is paired with the emulated base, and what its utility says about that.</summary>
/// <param name="Slots">That of each channel's sensor.</param>
/// <param name="RateHz">The rate that it claims.</param>
internal sealed record BaseStation(int[] Slots, double RateHz)
{
    public const int Columns = 16;

    private const string Unknown = "INVALID COMMAND";
    private const double UsualFrameS = 0.0135;

    /// <summary>An old utility knows few questions, gives each slot its own column, and uses the legacy ports.</summary>
    public bool IsOld { get; init; }

    /// <summary>Has the first word on every command; null leaves it to the usual answer.</summary>
    public Func<string, string?> Quirk { get; init; } = _ => null;

    public string Greeting => $"Delsys Trigno System Digital Protocol Version {(IsOld ? "2.6" : "3.6.0")} ";

    /// <summary>The frame is stretched to hold whole rows at a rate that no real sensor has.</summary>
    public int RowsPerFrame => (int)Math.Round(RateHz * UsualFrameS);

    /// <summary>From 0.</summary>
    public int ColumnOf(int channel) => IsOld ? Slots[channel] - 1 : channel;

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
            ["BACKWARDS", "COMPATIBILITY", "OFF"] => "OK",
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
            "STARTINDEX?" => $"{ColumnOf(channel) + 1}",
            "EMGCHANNELCOUNT?" => "1",
            _ => Unknown,
        };
}
