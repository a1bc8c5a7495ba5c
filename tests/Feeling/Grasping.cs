using ProstheticController.Clinic.Lifting;
using ProstheticController.Control.Loop;
using ProstheticController.Simulation;
using ProstheticController.Simulation.Holding;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Feeling;

/// <summary>The production loop with an open, emulated hand that has been given something, on a virtual clock.</summary>
internal sealed class Grasping : IDisposable
{
    public Grasping(BenchLimb limb, Thing? thing, string tuning = "{}")
    {
        (Limb, Bench) = (limb, new(Wearers.Covariance, Wearers.Tuned(tuning), new(Wearers.Layout, seed: 7), limb));
        limb.Palm.Give(thing);
        Do("rest", 1.5);
    }

    /// <summary>It neither slips nor breaks.</summary>
    public static Thing Firm { get; } = new(0.5, 60, 0, 1000);

    public static int Index { get; } = ProstheticController.Control.Movement.Limb.Names.IndexOf("index");

    public BenchLimb Limb { get; }

    public HandBench Bench { get; }

    public List<Snapshot> Seen { get; } = [];

    public double ForceN => Limb.Palm.ForceN;

    public bool IsTouching => Seen.FindLast(each => each.Decision is not null).Decision!.Value.Touching != 0;

    public void Do(string label, double seconds, double effort = 1, Func<bool>? until = null)
    {
        for (TimeSpan end = Bench.Now + TimeSpan.FromSeconds(seconds); Bench.Now < end && until?.Invoke() != true; )
        {
            Seen.Add(Bench.Next(new Attempt(label, effort)));
        }
    }

    /// <summary>One contraction, and then rest. Returns the force.</summary>
    public double Squeeze(double seconds, double effort)
    {
        Do("hand_close", seconds, effort);
        Do("rest", 1);
        return ForceN;
    }

    public void Dispose()
    {
        Bench.Dispose();
        Limb.Dispose();
    }
}
