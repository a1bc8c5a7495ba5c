using ProstheticController.Recordings;

namespace ProstheticController.Simulation;

/// <summary>Has a simulated wearer make just the given motions, rests among them, with a pause after each.</summary>
internal sealed class Performance(SimulatedWearer wearer, IEnumerable<(Attempt Attempt, double Seconds)> steps)
{
    private const double HoldS = 1;
    private const double PauseS = 1;

    private static readonly Attempt Rest = new(Motions.Rest);

    private readonly IEnumerator<(Attempt Attempt, double Seconds)> _steps = steps.GetEnumerator();
    private volatile string _cue = Motions.Rest;
    private int _framesLeft;

    /// <inheritdoc cref="Routine.Cue"/>
    public string Cue => _cue;

    public static Performance Once(SimulatedWearer wearer, Attempt attempt, double holdS) =>
        new(wearer, [(attempt, holdS), (Rest, PauseS)]);

    public static Performance OverAndOver(SimulatedWearer wearer, IReadOnlyList<string> labels) =>
        new(
            wearer,
            from round in Enumerable.Range(0, labels.Any(SimulatedWearer.CanMake) ? int.MaxValue : 0)
            from label in labels.Where(SimulatedWearer.CanMake)
            from step in ((Attempt, double)[])[(Rest, PauseS), (new(label), HoldS)]
            select step
        );

    public void Next(Span<float> frame)
    {
        if (_framesLeft == 0 && _steps.MoveNext())
        {
            (Attempt attempt, double seconds) = _steps.Current;
            wearer.Cue(_cue = attempt.Label, attempt.Effort);
            _framesLeft = wearer.Layout.FramesIn(1000 * seconds);
        }

        _framesLeft = Math.Max(0, _framesLeft - 1);
        wearer.Next(frame);
    }
}
