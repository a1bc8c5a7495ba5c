using ProstheticController.Control.Loop;
using ProstheticController.Control.Records;
using ProstheticController.Devices.Lsl;

namespace ProstheticController.Service.Streaming;

/// <summary>The decisions on Lab Streaming Layer: as numbers for a viewer, and whole as JSON, each at its sample's time.</summary>
internal sealed class DecisionOutlet : IDisposable
{
    private readonly LoopClock _clock;
    private readonly DecisionSignals _signals;
    private readonly DecisionJson _json;
    private readonly LslOutlet _numbers;
    private readonly LslOutlet _lines;

    /// <exception cref="InputException">The library is missing, or cannot open a stream.</exception>
    public DecisionOutlet(string name, ControlLoop loop)
    {
        (_clock, _signals, _json) = (loop.Clock, new(loop.Tuning.LimbJoints), new(loop.Clock));
        _lines = new($"{name}-json", "Markers", ["decision"], LslFormat.Text);
        try
        {
            _numbers = new(name, "Decisions", ["sequence", "sample", .. _signals.Names], LslFormat.Double);
        }
        catch
        {
            _lines.Dispose();
            throw;
        }
    }

    /// <summary>Takes each moment in turn. The library keeps a bounded queue for each reader, so this never waits for one.</summary>
    public void Take(in Moment moment)
    {
        Snapshot snapshot = moment.Snapshot;
        if (snapshot.Decision is { } decision)
        {
            double atS = LibLsl.NowS - (_clock.Now - snapshot.Timing.ArrivedAt).TotalSeconds;
            _numbers.Push(
                [snapshot.Sequence, snapshot.Samples.First + snapshot.Samples.Count, .. _signals.ValuesOf(decision)],
                atS
            );
            _lines.Push(_json.Of(moment), atS);
        }
    }

    public void Dispose()
    {
        _numbers.Dispose();
        _lines.Dispose();
    }
}
