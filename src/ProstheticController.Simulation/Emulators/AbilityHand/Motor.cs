namespace ProstheticController.Simulation.Emulators.AbilityHand;

/// <summary>One motor of the emulated hand, in the counts of the wire. Without power it stays where it is.</summary>
internal sealed class Motor(short start)
{
    private const double CountsPerDegree = 32767 / 150.0;

    private double _position = start;

    public short Position => (short)_position;

    /// <summary>Null without power.</summary>
    public short? Target { get; set; }

    /// <summary>Where something stops it from closing further.</summary>
    public short Obstacle { get; set; } = short.MaxValue;

    public bool IsStalled => Target > Obstacle && _position >= Obstacle;

    public static short[] Counts(params double[] degrees) =>
        [.. degrees.Select(angle => (short)(angle * CountsPerDegree))];

    public void Advance(double degrees)
    {
        double gap = Math.Min(Target ?? _position, Obstacle) - _position;
        _position += Math.Clamp(gap, -degrees * CountsPerDegree, degrees * CountsPerDegree);
    }
}
