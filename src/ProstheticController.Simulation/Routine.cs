using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Schemes;

namespace ProstheticController.Simulation;

/// <summary>Has a simulated wearer make each motion in turn, and rest between them.</summary>
public sealed class Routine(SimulatedWearer wearer, IEnumerable<string> labels)
{
    private const double RestMs = 1000;
    private const double IdleMs = 4000;

    private static readonly double[] Efforts = [1, 0.8];

    private volatile string[] _motions = Makeable(labels);
    private volatile string _cue = Motions.Rest;
    private volatile Func<string, bool> _isWanted = _ => true;
    private int _framesUntilCue = wearer.Layout.FramesIn(RestMs);
    private int _motionsMade;

    /// <summary>The motions of the demo profile.</summary>
    public static IReadOnlyList<string> DemoLabels { get; } =
    [
        Motions.Rest,
        Motions.HandClose,
        Motions.HandOpen,
        Motions.WristFlexion,
        Motions.WristExtension,
        Motions.Pronation,
        Motions.Supination,
        Motions.RadialDeviation,
        Motions.UlnarDeviation,
        $"{Motions.Supination}+{Motions.HandClose}",
        $"{Motions.Pronation}+{Motions.HandOpen}",
    ];

    /// <summary>Whole motions to try the composite decoders on.</summary>
    public static IReadOnlyList<string> WholeLabels { get; } =
    [
        $"{Motions.WristFlexion}>{Motions.WristExtension}",
        $"{Motions.WristExtension}>{Motions.WristFlexion}",
        $"{Motions.Pronation}>{Motions.Supination}>{Motions.Pronation}",
        $"{Motions.RadialDeviation}>{Motions.UlnarDeviation}",
    ];

    /// <summary>What the wearer was last asked to do. Any thread may read it.</summary>
    public string Cue => _cue;

    /// <summary>Goes on with a whole rest, after the wearer has done something else.</summary>
    public void Pause() => (_cue, _framesUntilCue) = (Motions.Rest, wearer.Layout.FramesIn(RestMs));

    public void Next(Span<float> frame)
    {
        if (_motions.Length > 0 && _framesUntilCue-- == 0)
        {
            bool moves = _cue == Motions.Rest;
            string[] wanted = [.. _motions.Where(_isWanted).DefaultIfEmpty(Motions.Rest)];
            (int round, int turn) = Math.DivRem(_motionsMade, wanted.Length);
            wearer.Cue(_cue = moves ? wanted[turn] : Motions.Rest, Efforts[round % Efforts.Length]);
            _framesUntilCue = wearer.Layout.FramesIn(
                !moves ? RestMs
                : _cue == Motions.Idle ? IdleMs
                : SimulatedWearer.WholeMotionMs
            );
            _motionsMade += moves ? 1 : 0;
        }

        wearer.Next(frame);
    }

    /// <inheritdoc cref="Control.ISimulation.KeepTo"/>
    internal void KeepTo(Func<string, bool> isWanted) => _isWanted = isWanted;

    /// <summary>Those that a profile knows, or all of the demo's if it follows any.</summary>
    internal static IEnumerable<string> LabelsFor(Profile profile) =>
        Scheme.AllOf(profile).SelectMany(scheme => scheme.Repertoire ?? DemoLabels);

    /// <summary>Any ordinary activity stays in the routine.</summary>
    internal void TakeUp(Profile profile) =>
        _motions = Makeable(LabelsFor(profile).Union(_motions.Intersect([Motions.Idle])));

    private static string[] Makeable(IEnumerable<string> labels) =>
        [.. labels.Where(label => label != Motions.Rest && SimulatedWearer.CanMake(label))];
}
