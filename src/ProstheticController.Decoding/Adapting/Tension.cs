namespace ProstheticController.Decoding.Adapting;

/// <summary>
/// Tells chores from steering. A wearer who steers holds a pattern and then relaxes. One who holds a pen does not relax,
/// and one who types holds no pattern.
/// </summary>
/// <param name="resting">The level of the calibration's rest.</param>
internal sealed class Tension(double hopMs, double resting)
{
    /// <summary>The arm is at work above this many times its rest, unless it has fallen to this share of the pattern that it last held.</summary>
    private const double OverRest = 1.6;
    private const double OfHeld = 1 / 6.0;

    /// <summary>The time constant with which the quietest of late rises. It outlasts a chore.</summary>
    private const double FloorRiseMs = 300_000;

    /// <summary>Working for this long on end is a chore, and relaxing for this long is none.</summary>
    private const double ChoreMs = 8000;
    private const double RestedMs = 2000;

    /// <summary>A restless arm has lately worked this many times as long without a pattern as with one.</summary>
    private const double MostRestless = 2;
    private const double LatelyMs = 30_000;

    private double? _floor;
    private double _held;
    private (double TenseMs, double RelaxedMs) _lasted;
    private (double Steady, double Restless) _shares;

    /// <summary>Whatever was found since the last rest may have been the beginning of it.</summary>
    public bool IsInChore => _lasted.TenseMs > ChoreMs;

    public bool IsRestless => _shares.Restless > MostRestless * _shares.Steady;

    public bool HasRested => _lasted.RelaxedMs > RestedMs;

    /// <summary>For each window.</summary>
    public void Follow(double level, double quiet)
    {
        _floor = Math.Min(quiet, double.Lerp(quiet, _floor ?? quiet, Math.Exp(-hopMs / FloorRiseMs)));
        bool isRelaxed = level < Math.Max(OverRest * _floor.Value, OfHeld * _held);
        _lasted = isRelaxed ? (0, _lasted.RelaxedMs + hopMs) : (_lasted.TenseMs + hopMs, 0);
    }

    /// <summary>For each stretch.</summary>
    public void Count(double level, double lastedMs, bool isSteady)
    {
        double Share(bool now, double known) => double.Lerp(now ? 1 : 0, known, Math.Exp(-lastedMs / LatelyMs));
        bool isWorking = level > OverRest * Math.Max(resting, _floor ?? 0);
        _shares = (Share(isSteady, _shares.Steady), Share(isWorking && !isSteady, _shares.Restless));
        _held = isSteady ? level : _held;
    }
}
