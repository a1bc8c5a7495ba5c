using ProstheticController.Clinic.Calibrating;
using ProstheticController.Signals;
using ProstheticController.Signals.Electrodes;
using ProstheticController.Signals.Kinds;
using ProstheticController.Simulation;

namespace ProstheticController.Tests.Clinic;

public sealed class EnvelopeContactTests
{
    [Fact]
    public void Good_envelope_electrodes_are_not_called_broken_when_a_calibration_starts_as_a_contraction_dies_away()
    {
        Assert.DoesNotContain(Enumerable.Range(0, 120), WaitsForAnElectrode);
    }

    private static bool WaitsForAnElectrode(int seed)
    {
        var layout = new SensorLayout(2, seed % 3 == 2 ? 250 : 1000);
        var wearer = new SimulatedWearer(layout, SignalKind.Named("envelope"), 0, seed);
        var check = new ContactCheck(layout, [], null);
        bool waited = false;

        wearer.Perform(seed % 2 == 1 ? "hand_close" : "hand_open", 0.1 + (seed % 17 / 12.0));
        if (seed % 4 > 1)
        {
            wearer.Perform("rest", 0.01 + (seed % 23 / 25.0));
        }

        foreach (string motion in (string[])["rest", "hand_close", "hand_open"])
        {
            check.Restart();
            Hear("rest", 0.5, Activity.Contracting);
            Hear("rest", 1, Activity.Resting);
            check.Restart();
            Hear(motion, 1.5, motion == "rest" ? Activity.Resting : Activity.Contracting);
        }

        return waited;

        void Hear(string motion, double seconds, Activity activity)
        {
            foreach (float[] frame in wearer.Perform(motion, seconds).Chunk(layout.Channels))
            {
                check.Push(frame, activity);
                waited |= check.IsWaiting;
            }
        }
    }
}
