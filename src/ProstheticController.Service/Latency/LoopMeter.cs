using System.Diagnostics.Metrics;
using ProstheticController.Control.Latency;
using ProstheticController.Control.Loop;

namespace ProstheticController.Service.Timings;

/// <summary>Offers the loop's figures to <c>dotnet-counters</c>. They are worked out only when it asks.</summary>
internal static class LoopMeter
{
    public const string Name = "ProstheticController";

    public static Meter Of(ControlLoop loop)
    {
        var meter = new Meter(Name);
        foreach (Gauge gauge in Gauge.All)
        {
            meter.CreateObservableGauge($"prosthetic.{gauge.Name}", () => gauge.Read(loop), description: gauge.Help);
        }

        foreach ((Stage stage, Histogram histogram) in loop.Latency.Stages)
        {
            meter.CreateObservableGauge($"prosthetic.{stage.Name}", () => Quantiles(histogram), "us", stage.Help);
        }

        meter.CreateObservableGauge("prosthetic.gc_pause", () => Quantiles(loop.Latency.GcPauses), "us");
        return meter;
    }

    private static Measurement<double>[] Quantiles(Histogram histogram)
    {
        static Measurement<double> At(string quantile, double us) =>
            new(us, KeyValuePair.Create<string, object?>("quantile", quantile));
        Spread spread = histogram.Spread();
        return [At("p50", spread.P50), At("p99", spread.P99), At("max", spread.Max)];
    }
}
