using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace ProstheticController.Service.Usage;

/// <summary>What the limb did on one day, by the board's calendar. Programs read these names, so they are only ever added to.</summary>
internal sealed record UsageDay(DateOnly Date)
{
    /// <summary>The controller was running.</summary>
    public double PoweredS { get; set; }

    /// <summary>The limb would have moved if asked.</summary>
    public double ReadyS { get; set; }

    /// <summary>It was ready, and had moved within the last minute.</summary>
    public double ActiveS { get; set; }

    /// <summary>It was held by a fault.</summary>
    public double HeldS { get; set; }

    /// <summary>Some of it was the simulated wearer's.</summary>
    public bool Simulated { get; set; }

    /// <summary>By joint.</summary>
    public Dictionary<string, int> Movements { get; set; } = [];

    /// <summary>The hand's closing movements, by grip.</summary>
    public Dictionary<string, int> Grips { get; set; } = [];

    /// <summary>By cause.</summary>
    public Dictionary<string, int> Holds { get; set; } = [];

    public int Stops { get; set; }

    /// <summary>How often the hand was opened without muscles. That is not among the movements.</summary>
    public int Openings { get; set; }

    /// <summary>By the electrode's number.</summary>
    public Dictionary<string, int> ElectrodeFaults { get; set; } = [];

    /// <summary>Lost ones among them.</summary>
    public long Samples { get; set; }

    public long LostSamples { get; set; }

    public int Reconnections { get; set; }

    public int Calibrations { get; set; }

    public int CheckIns { get; set; }

    public int PracticeTargets { get; set; }

    public int PracticeReached { get; set; }

    /// <summary>The time that the reached ones took, together.</summary>
    public double PracticeS { get; set; }

    /// <summary>The wearer's id on the board that counted it last. Only the file has it, and not that of release 515cf58.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Tally { get; init; }

    /// <summary>The part of the figures that has come from other boards, by their tally. Only the file has it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Dictionary<string, JsonObject>? Brought { get; init; }

    public UsageDay Figures() => Copy() with { Tally = null, Brought = null };

    public UsageDay Copy() =>
        this with
        {
            PoweredS = Math.Round(PoweredS, 1),
            ReadyS = Math.Round(ReadyS, 1),
            ActiveS = Math.Round(ActiveS, 1),
            HeldS = Math.Round(HeldS, 1),
            Movements = new(Movements),
            Grips = new(Grips),
            Holds = new(Holds),
            ElectrodeFaults = new(ElectrodeFaults),
        };
}

/// <param name="Days">Oldest first.</param>
internal sealed record UsageDays(UsageDay[] Days);
