using ProstheticController.Simulation.Holding;

namespace ProstheticController.Simulation.Emulators.AbilityHand;

/// <summary>
/// One motor of the emulated hand, in the counts of the wire. Without power it stays where it is. After a collision it
/// refuses to close until it has been commanded back.
/// </summary>
internal sealed class Motor(short start)
{
    public const double CountsPerDegree = 32767 / 150.0;

    /// <summary>At which it stalls. This and the currents are made up.</summary>
    public const double MostN = 25;

    private const double MovingA = 0.2;
    private const double AmpsPerNewton = 0.1;

    private readonly Winding _winding = new(lastingA: 1.5);
    private double _position = start;
    private bool _hasCollided;

    public short Position => (short)_position;

    /// <summary>Null without power.</summary>
    public short? Target { get; set; }

    /// <summary>Where something rigid stops it from closing further.</summary>
    public short Obstacle { get; set; } = short.MaxValue;

    /// <summary>The hand does not say whether by a collision or by heat.</summary>
    public bool IsLimited => _hasCollided || _winding.IsCutOff;

    public double CurrentA { get; private set; }

    public double Heat => _winding.Heat;

    public static short[] Counts(params double[] degrees) =>
        [.. degrees.Select(angle => (short)(angle * CountsPerDegree))];

    /// <param name="reach">How far it can close into what the hand holds.</param>
    /// <param name="loadN">With which that presses back now.</param>
    public void Advance(TimeSpan time, double degreesPerS, double reach, double loadN)
    {
        (double wanted, double most) = (Target ?? _position, time.TotalSeconds * degreesPerS * CountsPerDegree);
        double end = Math.Min(Obstacle, reach);
        _hasCollided = wanted > _position + 1 && (_hasCollided || _position >= end);
        double step = Math.Clamp(Math.Min(wanted, end) - _position, -most, IsLimited ? 0 : most);
        _position += step;
        CurrentA =
            _winding.IsCutOff ? 0
            : _hasCollided ? MovingA + (AmpsPerNewton * MostN)
            : step == 0 ? 0
            : MovingA + (step > 0 ? AmpsPerNewton * loadN : 0);
        _winding.Carry(CurrentA, time);
    }
}
