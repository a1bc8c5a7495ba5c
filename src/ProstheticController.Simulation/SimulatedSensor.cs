using ProstheticController.Control;
using ProstheticController.Signals;

namespace ProstheticController.Simulation;

/// <summary>A simulated wearer going through their <see cref="Routine"/> in real time.</summary>
public sealed class SimulatedSensor(SimulatedWearer wearer, IEnumerable<string> labels)
    : PacedSensor(wearer.Layout, Unit.Millivolt.Volts())
{
    private readonly Routine _routine = new(wearer, labels);

    public override string Description => "simulated wearer";

    /// <inheritdoc cref="Routine.Cue"/>
    public string Cue => _routine.Cue;

    protected override bool Next(Span<float> frame)
    {
        _routine.Next(frame);
        return true;
    }
}
