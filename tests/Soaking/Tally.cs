using ProstheticController.Safety;
using ProstheticController.Schemes;

namespace ProstheticController.Tests.Soaking;

/// <summary>What a soak has covered.</summary>
internal sealed class Tally
{
    private const double MsPerHour = 3_600_000;

    public SortedDictionary<string, double> HoursByMode { get; } = new(StringComparer.Ordinal);

    public Dictionary<Fault, (long All, long WhileMoving)> Faults { get; } =
        Enum.GetValues<Fault>().ToDictionary(fault => fault, _ => (0L, 0L));

    /// <summary>Storms after which the wearer moved the limb again.</summary>
    public long Recoveries { get; set; }

    /// <summary>Decisions that kept the limb moving through lost samples.</summary>
    public long BridgedMoves { get; set; }

    /// <summary>Decisions that moved the limb with other weights than the one before.</summary>
    public long SwapsWhileMoving { get; set; }

    /// <summary>Decisions that held the limb for a misplaced band.</summary>
    public long MisplacedHolds { get; set; }

    public long LimbsThatLackJoints { get; set; }

    public long LimbsWithFingers { get; set; }

    /// <summary>Decisions at which the hand was on something.</summary>
    public long Contacts { get; set; }

    /// <summary>Commands that tightened a finger which was near its limit.</summary>
    public long PressesAtTheLimit { get; set; }

    /// <summary>Commands that drove a joint on at the end of its range, because it stops itself.</summary>
    public long Pushes { get; set; }

    /// <summary>The switches of two-site control, and the tries at one.</summary>
    public Dictionary<SwitchOutcome, long> Switches { get; } = [];

    /// <summary>Those that a decision has held the limb for.</summary>
    public HashSet<Hazard> Hazards { get; } = [];

    /// <summary>The holds in which the hand was seen to open when asked.</summary>
    public HashSet<Hazard> OpenedIn { get; } = [];

    public double Hours => HoursByMode.Values.Sum();

    public void AddTime(string mode, double milliseconds) =>
        HoursByMode[mode] = HoursByMode.GetValueOrDefault(mode) + (milliseconds / MsPerHour);

    public void AddFault(Fault fault, bool whileMoving) =>
        Faults[fault] = (Faults[fault].All + 1, Faults[fault].WhileMoving + (whileMoving ? 1 : 0));

    public override string ToString() =>
        string.Join(
            '\n',
            [
                $"{"Fault", -24}{"struck", 10}{"in mid-movement", 18}",
                .. Faults.Select(each => $"{each.Key, -24}{each.Value.All, 10}{each.Value.WhileMoving, 18}"),
                "",
                .. HoursByMode.Select(each => $"{each.Key, -24}{each.Value, 10:0.00} simulated hours"),
                "",
                $"{Hours:0.00} simulated hours, {Faults.Values.Sum(each => each.All)} faults, {Recoveries} recoveries, {BridgedMoves} steps bridged",
                $"{SwapsWhileMoving} swaps of weights in mid-movement, {MisplacedHolds} steps held for a misplaced band",
                $"the hand was opened in these holds: {string.Join(", ", OpenedIn.Order())}",
                $"{LimbsThatLackJoints} runs on a limb that lacks some joints, and {LimbsWithFingers} on one with fingers",
                $"{Contacts} steps on an object, {PressesAtTheLimit} that tightened near the limit on force",
                $"{Switches.Values.Sum()} switches of joint or grip, or tries at one",
            ]
        );
}
