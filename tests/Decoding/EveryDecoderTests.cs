using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Safety;
using ProstheticController.Signals;
using ProstheticController.Simulation;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Decoding;

public class EveryDecoderTests
{
    public static TheoryData<string> Decoders =>
        [
            .. DecoderKind
                .All.Where(kind => !kind.IsComposite && !kind.IsImported && kind.Model.ChosenElectrodes == 0)
                .Select(kind => kind.Name),
        ];

    [Theory]
    [MemberData(nameof(Decoders))]
    public void Briefly_trained_on_the_simulator_it_moves_the_hand_the_right_way_and_allocates_nothing(string decoder)
    {
        using var scratch = new Scratch();
        TrialList trials = new SimulatedWearer(Wearers.Layout).Calibrate(["rest", "hand_close", "wrist_flexion"], 3);
        ProfileFile.Save(
            Fitter.Fit(trials, new FitOptions { Decoder = DecoderKind.Named(decoder), Batches = 100 }),
            scratch["p.profile"]
        );
        Profile profile = ProfileFile.Load(scratch["p.profile"]);

        foreach (
            (string motion, int joint, int way, int other) in new[]
            {
                ("hand_close", Limb.Hand, 1, Limb.Wrist),
                ("wrist_flexion", Limb.Wrist, -1, Limb.Hand),
            }
        )
        {
            // The learner has a thread of its own in a live limb, and may allocate there.
            using var replay = new Replay(profile, Tuning.For(profile)) { Learns = false };
            float[][] frames = [.. Wearers.Perform((motion, 2.5)).Chunk(8)];
            long before = GC.GetAllocatedBytesForCurrentThread();
            foreach (float[] frame in frames)
            {
                replay.Push(frame);
            }

            long allocated = GC.GetAllocatedBytesForCurrentThread() - before;
            JointValues end = replay.Step.Gate.Current.Positions;
            Assert.Equal((0, Fallback.None), (allocated, replay.Step.Fallback));
            Assert.InRange(way * (end[joint] - 0.5), 0.15, 0.5);
            Assert.InRange(end[other], 0.4, 0.6);
        }
    }

    [Fact]
    public void At_8_channels_and_1200_Hz_the_regression_network_has_Ameris_shape()
    {
        double[] found = Child.SciPy(
            $"""
            import sys, torch
            sys.dont_write_bytecode = True
            sys.path.insert(0, '{Repository.File("models")}')
            import networks
            network = networks.build('regression-cnn', 8, 200, 2)
            kinds = [type(layer).__name__ for layer in network.layers]
            print(*network.shape, kinds.count('AvgPool2d'), *[layer.out_channels for layer in network.layers if hasattr(layer, 'out_channels')])
            """
        );
        Assert.Equal([40, 40, 5, 16, 16, 64, 64, 64, 64, 16, 16], found);
        Assert.Equal(200, new SensorLayout(8, 1200).FramesIn(DecoderKind.Named("regression-cnn").FrontEnd.WindowMs));
    }
}
