using ProstheticController.Control;
using ProstheticController.Signals;
using ProstheticController.Signals.Electrodes;

namespace ProstheticController.Simulation;

/// <summary>A fault that some electrodes have for a while.</summary>
public sealed record Mishap(ElectrodeFault Fault, ChannelSet Channels, double FromS, double UntilS);

/// <summary>A simulated wearer going through their <see cref="Routine"/> in real time.</summary>
public sealed class SimulatedSensor(SimulatedWearer wearer, IEnumerable<string> labels, Mishap? mishap = null)
    : PacedSensor(wearer.Layout, Unit.Millivolt.Volts())
{
    private readonly Routine _routine = new(wearer, labels);
    private long _frames;
    private bool _broken;

    public override string Description => "simulated wearer";

    /// <inheritdoc cref="Routine.Cue"/>
    public string Cue => _routine.Cue;

    protected override int AccelerationAxes => SimulatedWearer.AccelerationAxes;

    protected override bool Next(Span<float> frame)
    {
        double nowS = _frames++ / wearer.Layout.RateHz;
        if (mishap is not null && _broken != (nowS >= mishap.FromS && nowS < mishap.UntilS))
        {
            _broken = !_broken;
            foreach (int channel in mishap.Channels.ToArray())
            {
                wearer.Break(channel, _broken ? mishap.Fault : ElectrodeFault.None);
            }
        }

        _routine.Next(frame);
        return true;
    }
}
