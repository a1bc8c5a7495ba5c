using MathNet.Numerics.Statistics;
using ProstheticController.Control.Movement;
using ProstheticController.Simulation;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Simulation;

public class SimulatedWearerTests
{
    [Fact]
    public void Their_routine_keeps_to_the_motions_that_are_wanted()
    {
        var routine = new Routine(new SimulatedWearer(new(4, 200)), Routine.DemoLabels);
        routine.KeepTo(JointSet.Of(Limb.Hand).CanMake);
        HashSet<string> cues = [];
        float[] frame = new float[4];
        for (int at = 0; at < 200 * 20; at++)
        {
            routine.Next(frame);
            cues.Add(routine.Cue);
        }

        Assert.Equal(["hand_close", "hand_open", "rest"], cues.Order());
    }

    [Fact]
    public void The_seeds_fix_the_signal()
    {
        static float[] Signal(int person, int seed) =>
            new SimulatedWearer(Wearers.Layout, person, seed).Perform("hand_close", 0.5);
        Assert.Equal(Signal(1, 2), Signal(1, 2));
        Assert.NotEqual(Signal(1, 2), Signal(1, 3));
        Assert.NotEqual(Signal(1, 2), Signal(2, 2));
    }

    [Fact]
    public void Upside_down_each_electrode_hears_what_the_one_across_from_it_heard()
    {
        static double[] Spreads(bool mirrored)
        {
            float[] frames = new SimulatedWearer(Wearers.Layout) { IsMirrored = mirrored }.Perform("wrist_flexion", 2);
            return
            [
                .. Enumerable.Range(0, 8).Select(own => frames.Where((_, at) => at % 8 == own).StandardDeviation()),
            ];
        }

        (double[] upright, double[] mirrored) = (Spreads(false), Spreads(true));
        Assert.All(((int[])[0, 7, 6, 5, 4, 3, 2, 1]).Index(), pair =>
            Assert.Equal(upright[pair.Item], mirrored[pair.Index], 0.002)
        );
        Assert.NotEqual(upright[1], mirrored[1], 0.02);
    }

    [Fact]
    public void SciPy_finds_the_spectrum_crosstalk_and_reaction_time_of_surface_EMG()
    {
        using var scratch = new Scratch();
        string path = scratch.WriteRecording("emg.csv", Wearers.Perform(("hand_close", 10)), 8);
        double[] found = Child.SciPy(
            $"""
            x = np.loadtxt('{path}', delimiter=',')
            x -= x.mean(axis=0)
            hz, power = signal.welch(x[1000:], 1000, axis=0)
            share = np.cumsum(power.sum(axis=1)) / power.sum()
            correlation = np.corrcoef(x[1000:].T)
            size = np.abs(x).mean(axis=1)
            print(hz[np.argmax(share > 0.5)], share[np.argmax(hz >= 20)], np.diag(correlation, 1).mean(), np.diag(correlation, 4).mean(),
                  np.argmax(size > size[1000:].mean() / 2), size[1000:].mean() / size[:100].mean())
            """
        );
        (double medianHz, double shareBelow20Hz, double neighbours, double opposites, double onsetMs, double overRest) =
            (found[0], found[1], found[2], found[3], found[4], found[5]);

        Assert.InRange(medianHz, 70, 140);
        Assert.InRange(shareBelow20Hz, 0, 0.05);
        Assert.InRange(neighbours, Math.Max(0.3, 1.5 * opposites), 0.9);
        Assert.InRange(onsetMs, 130, 400);
        Assert.InRange(overRest, 10, 100);
    }
}
