using ProstheticController.Control;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Signals;
using ProstheticController.Signals.Electrodes;

namespace ProstheticController.Simulation;

/// <summary>A fault that some electrodes have for a while.</summary>
public sealed record Mishap(ElectrodeFault Fault, ChannelSet Channels, double FromS, double UntilS);

/// <summary>A motion that the simulated wearer can make, and how hard they try.</summary>
public sealed record Attempt(string Label, double Effort = 1);

/// <summary>A simulated wearer going through their <see cref="Routine"/> in real time.</summary>
public sealed class SimulatedSensor(SimulatedWearer wearer, IEnumerable<string> labels, Mishap? mishap = null)
    : PacedSensor(wearer.Layout, Unit.Millivolt.Volts()),
        ISensor,
        ISimulation
{
    private readonly Routine _routine = new(wearer, labels);
    private volatile Attempt? _attempt;
    private Attempt? _attempting;
    private volatile Performance? _performance;
    private Performance? _performing;
    private long _frames;
    private bool _broken;

    public override string Description => "simulated wearer";

    public override string Cue => _attempt?.Label ?? _performance?.Cue ?? _routine.Cue;

    /// <summary>What the electrodes pick up besides the muscles, and when.</summary>
    internal (Disturbance By, double FromS, double UntilS)? Disturbed { get; init; }

    /// <summary>Has the wearer leave their routine for this, or with null go back to it. Any thread may.</summary>
    public void Ask(Attempt? attempt) => _attempt = attempt;

    /// <inheritdoc cref="SimulatedWearer.Break"/>
    public void Break(int channel, ElectrodeFault fault) => wearer.Break(channel, fault);

    ISimulation ISensor.Simulation => this;

    void ISimulation.Ask(string label, double effort) => Ask(new Attempt(label, effort));

    void ISimulation.ResumeRoutine() => Ask(null);

    void ISimulation.KeepTo(Func<string, bool> isWanted) => _routine.KeepTo(isWanted);

    void ISimulation.TakeUp(Profile profile) => _routine.TakeUp(profile);

    void ISimulation.Demonstrate(IReadOnlyList<string>? labels) =>
        _performance = labels is null ? null : Performance.OverAndOver(wearer, labels);

    void ISimulation.MakeOnce(string label, double effort, double holdS) =>
        _performance = Performance.Once(wearer, new(label, effort), holdS);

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

        (Attempt? attempt, Performance? performance) = (_attempt, _performance);
        if (attempt != _attempting || performance != _performing)
        {
            wearer.Cue(attempt?.Label ?? Motions.Rest, attempt?.Effort ?? 1);
            _routine.Pause();
            (_attempting, _performing) = (attempt, performance);
        }

        if (attempt is not null)
        {
            wearer.Next(frame);
        }
        else if (performance is not null)
        {
            performance.Next(frame);
        }
        else
        {
            _routine.Next(frame);
        }

        if (Disturbed is { } disturbed && nowS >= disturbed.FromS && nowS < disturbed.UntilS)
        {
            disturbed.By.Spoil(frame);
        }

        return true;
    }
}
