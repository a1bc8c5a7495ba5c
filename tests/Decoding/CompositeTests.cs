using System.IO.Compression;
using ProstheticController.Clinic.Evaluating;
using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Schemes;
using ProstheticController.Signals;
using ProstheticController.Simulation;
using ProstheticController.Tests.Support;
using static ProstheticController.Tests.Support.WholeMotions;

namespace ProstheticController.Tests.Decoding;

public sealed class CompositeTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public static TheoryData<string> Decoders =>
        [.. DecoderKind.All.Where(kind => kind.IsComposite).Select(kind => kind.Name)];

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [MemberData(nameof(Decoders))]
    public void Briefly_trained_on_the_simulator_it_moves_the_hand_the_right_way_and_allocates_nothing(string decoder)
    {
        ProfileFile.Save(Fit(decoder, new FitOptions { Batches = 40 }), _scratch["p.profile"]);
        Profile profile = ProfileFile.Load(_scratch["p.profile"]);
        Tuning tuning = Wearers.Tuned(
            $$$"""{"rejection": 0.5, "event_ms": 400, "events": {"{{{Roll}}}": "hand_open"}}""",
            profile
        );
        using var replay = new Replay(profile, tuning);
        float[][] frames = Perform(Roll, "supination");

        long before = GC.GetAllocatedBytesForCurrentThread();
        foreach (float[] frame in frames)
        {
            replay.Push(frame);
        }

        Assert.Equal((0, Fallback.None), (GC.GetAllocatedBytesForCurrentThread() - before, replay.Step.Fallback));

        // 0.4 s at one range a second, less the time to reach that speed.
        Assert.InRange(replay.Step.Gate.Current.Positions[Limb.Hand], 0.1, 0.2);
        Assert.InRange(replay.Step.Gate.Current.Positions[Limb.Forearm], 0.8, 0.9);
        Assert.Equal(0.5, replay.Step.Gate.Current.Positions[Limb.Wrist]);

        // The live feed brings acceleration to the step, and its absence is told.
        using var bench = new Bench(profile, tuning);
        foreach (float[] frame in Perform("rest", Roll))
        {
            bench.Wait(TimeSpan.FromMilliseconds(1));
            bench.Loop.Feed.ReportAcceleration(new System.Numerics.Vector3(frame.AsSpan(8)));
            bench.Deliver(frame.AsSpan(0, 8));
            bench.Poll();
        }

        bench.Play(Wearers.Perform((Roll, 1), ("rest", 1)));
        Assert.Equal(profile.NeedsAcceleration ? [Roll] : (string[])[Roll, Roll], bench.Decisions.Accepted(profile));
        Assert.Equal(
            profile.NeedsAcceleration ? Fallback.NoAcceleration : Fallback.None,
            bench.Decisions.Last().Fallback
        );
    }

    [Theory]
    [InlineData(2000, 750, 950)]
    [InlineData(4000, 750, 950)]
    [InlineData(1000, 275, 475)]
    [InlineData(200, 20, 95)]
    public void The_band_is_Qis_or_the_top_of_what_the_sensor_has(double rateHz, double lowHz, double highHz)
    {
        FrontEndSettings band = AmplitudeTicks.Band(rateHz, 50);
        Assert.Equal((lowHz, highHz), (band.HighPassHz, band.TopHz(rateHz)));
    }

    [Theory]
    [InlineData(7)]
    [InlineData(30)]
    [InlineData(73)]
    public void The_image_is_NumPys_mean_of_Qis_curve_over_thirty_equal_parts(int ticks)
    {
        var trace = new AmplitudeTicks(Wearers.Layout, 50, capacity: 80);
        foreach (float[] frame in Perform(There)[..2000])
        {
            trace.Push(frame.AsSpan(0, 8), []);
        }

        var image = new MotionImage(8, [1, 2, 1, 2, 1, 2, 1, 2], null);
        image.Draw(trace, new Segment(25, 25 + ticks));
        string amplitudes = string.Join(',', Enumerable.Range(25, ticks).SelectMany(tick => trace.At(tick).ToArray()));
        double[] expected = Child.SciPy(
            $"""
            e = np.array([{amplitudes}]).reshape(-1, 8) / ([1, 2] * 4)
            a = np.expm1(-2.5 * e / e.max()) / np.expm1(-2.5)
            print(*a.repeat(30, axis=0).reshape(30, -1, 8).mean(axis=1).T.flat)
            """
        );
        Assert.Equal(expected.Length, image.Emg.Length);
        Assert.All(expected.Zip(image.Pixels), pair => Assert.Equal(pair.First, pair.Second, 1e-5));
    }

    [Fact]
    public void The_last_plane_has_the_correlations_round_the_band_and_none_of_a_missing_channel()
    {
        // Channels 1 to 3 are a, −a and a + b, where a and b are equally loud tones.
        var trace = new AmplitudeTicks(new SensorLayout(4, 1000), 50, capacity: 80);
        for (int at = 0; at < 1600; at++)
        {
            (float a, float b) = (MathF.Sin(MathF.Tau * 0.40f * at), MathF.Sin(MathF.Tau * 0.42f * at));
            trace.Push([a, -a, a + b, b], []);
        }

        var image = new MotionImage(4, [1, 1, 1, 1], null);
        image.Draw(trace, new Segment(25, 75), ChannelSet.Of([3]));
        double half = Math.Sqrt(0.5);
        Assert.All(
            image
                .Pixels.Chunk(MotionImage.Columns)
                .Skip(4)
                .SelectMany(row => row[..2])
                .Zip([-1, half, -half, 0, 0, half, 0, 0]),
            pair => Assert.Equal(0.99 * pair.Second, Math.Tanh(pair.First), 0.01)
        );
    }

    [Fact]
    public void Each_motion_in_a_stream_is_found_once_and_told_from_its_reverse()
    {
        string[] made = [There, Back, Back, Roll, There, "supination"];
        Assert.Equal(made, Replay(Alone, Perform(made)).Accepted(Alone));
    }

    [Fact]
    public void A_twitch_or_a_long_hold_is_no_motion_and_a_short_pause_does_not_split_one()
    {
        int Found(params (string, double)[] script) =>
            Wearers
                .Replay(Alone, Wearers.Perform([("rest", 1), .. script, ("rest", 1.5)]))
                .Count(each => each.Event is not null);
        Assert.Equal(0, Found(("supination", 8)));
        Assert.Equal(1, Found(("supination", 0.5), ("rest", 0.3), ("supination", 0.5)));
        Assert.Equal(2, Found(("supination", 0.5), ("rest", 1), ("supination", 0.5)));

        float[] twitch = Wearers.Perform(("rest", 3));
        Wearers.Perform(("supination", 1)).AsSpan(8 * 900, 8 * 20).CopyTo(twitch.AsSpan(8 * 1000));
        Assert.DoesNotContain(Wearers.Replay(Alone, twitch), each => each.Event is not null);
    }

    [Fact]
    public void A_contraction_that_was_never_taught_is_found_but_not_acted_on()
    {
        Decision[] found =
        [
            .. Replay(Alone, Perform("hand_close", "hand_open", "key_grip"), """{"rejection": 0}""")
                .Where(each => each.Event is not null),
        ];
        Assert.Equal(3, found.Length);
        Assert.All(found, each => Assert.Equal((false, false), (each.Event!.Value.IsFamiliar, each.EventAccepted)));
    }

    [Fact]
    public void Motions_are_still_recognised_with_a_dead_electrode()
    {
        float[][] frames = Perform("rest", There, Roll, Back);
        Array.ForEach(frames[500..], frame => frame[3] = float.NaN);
        Assert.Equal([There, Roll, Back], Replay(Alone, frames).Accepted(Alone));
    }

    [Fact]
    public void Transfer_keeps_the_convolutions_of_pictures_and_then_of_a_profile()
    {
        // Each picture is dark but for the row that its label names.
        byte[] labels = [.. Enumerable.Range(0, 64).Select(index => (byte)(index % 4))];
        _scratch.Write("train-labels-idx1-ubyte", [0, 0, 8, 1, 0, 0, 0, 64, .. labels]);
        using (
            var packed = new GZipStream(File.Create(_scratch["train-images-idx3-ubyte.gz"]), CompressionMode.Compress)
        )
        {
            packed.Write([
                0,
                0,
                8,
                3,
                0,
                0,
                0,
                64,
                0,
                0,
                0,
                28,
                0,
                0,
                0,
                28,
                .. labels.SelectMany(label =>
                    Enumerable.Range(0, 784).Select(at => (byte)(at / 196 == label ? 255 : 0))
                ),
            ]);
        }

        Profile pretrained = Fit("composite", new FitOptions { Pretraining = PictureSet.Read(_scratch.Folder) });
        Profile inherited = Fit("composite", new FitOptions { From = pretrained, Seed = 5 });

        Assert.Equal(Weights(pretrained, "convolutions.2.weight"), Weights(inherited, "convolutions.2.weight"));
        Assert.NotEqual(Weights(pretrained, "convolutions.2.weight"), Weights(Beside, "convolutions.2.weight"));
        Assert.NotEqual(Weights(pretrained, "dense.2.weight"), Weights(inherited, "dense.2.weight"));
        Assert.Equal([There, Back], Replay(inherited, Perform(There, Back)).Accepted(inherited));

        static byte[] Weights(Profile profile, string name) =>
            ProfileFile.Unpack(new MemoryStream(profile.Composite!.Checkpoint.ToArray()))[$"{name}.npy"].ToArray();
    }

    [Theory]
    [InlineData(new byte[] { 0, 0, 8, 3, 127, 0, 0, 0, 0, 0, 0, 28, 0, 0, 0, 28, 1 })]
    [InlineData(new byte[] { 0, 0, 8, 3, 0, 0, 0, 1, 127, 0, 0, 0, 0, 0, 0, 28 })]
    [InlineData(new byte[] { 0x1f, 0x8b, 1, 2, 3 })]
    [InlineData(new byte[0])]
    public void A_damaged_picture_set_is_refused(byte[] content)
    {
        _scratch.Write("train-images-idx3-ubyte", content);
        Assert.Contains(
            "not MNIST's format",
            Assert.Throws<InputException>(() => PictureSet.Read(_scratch.Folder)).Message
        );
    }

    [Fact]
    public void What_cannot_be_fitted_is_refused_with_the_remedy()
    {
        void Refused(string remedy, TrialList trials, string decoder, FitOptions? options = null) =>
            Assert.Contains(
                remedy,
                Assert
                    .Throws<InputException>(() =>
                        Fitter.Fit(trials, (options ?? new()) with { Decoder = DecoderKind.Named(decoder) })
                    )
                    .Message
            );
        Refused("acc:x", Wearers.Trials, "composite-3d");
        Refused("record at least 2", Trials with { Trials = [.. Trials.Trials.Take(6)] }, "composite");
        Refused("list more", Trials with { Trials = [.. Trials.Trials.Take(3)] }, "composite");
        Refused("name one that has it", Trials, "composite-3d", new() { From = Alone });
        Refused("continuous decoder's profile", Trials, "composite", new() { Beside = Alone });
        Refused("add --decoder composite", Trials, "covariance", new() { Beside = Wearers.Covariance });
    }

    [Fact]
    public void Evaluation_counts_each_trial_once_and_a_missed_one_as_wrong()
    {
        var wearer = new SimulatedWearer(Wearers.Layout, seed: 3);
        Trial[] trials =
        [
            wearer.PerformWhole(There),
            wearer.PerformWhole(Back),
            wearer.PerformWhole(Roll) with
            {
                Label = Back,
            },
            wearer.PerformWhole("rest") with
            {
                Label = Roll,
            },
        ];
        ClassMetrics metrics = Evaluation.Of(Trials with { Trials = trials }, Beside).Classes!;
        Assert.Equal((50, new Segmentation(75, 25, 0, 50, 25)), (metrics.Accuracy, metrics.Segmentation));
        Assert.Equal([0, 0, 0, 0, 1], metrics.Confusion[2]);
    }

    [Fact]
    public void Replay_names_a_motion_on_one_row_even_if_the_recording_ends_in_it()
    {
        ProfileFile.Save(Alone, _scratch["p.profile"]);
        string recording = _scratch.WriteRecording(
            "r.csv",
            [.. Perform(There, Back)[..3500].SelectMany(frame => frame[..8])],
            8
        );
        Dictionary<string, string>[] rows = Child
            .Prosthetic("replay", recording, "--profile", _scratch["p.profile"])
            .Succeeded()
            .Rows();
        Assert.Equal(
            [(There, There, There), (Back, Back, Back)],
            rows.Where(row => row["label"] != "").Select(row => (row["label"], row["motion"], row["event"]))
        );
    }

    [Fact]
    public void Acceleration_survives_a_trial_list()
    {
        TrialList read = TrialList.Read(
            TrialListWriter.Write(Trials with { Trials = [Trials.Trials[2]] }, _scratch["list"])
        );
        Assert.Equal(Trials.Trials[2].Acceleration, read.Trials[0].Acceleration);
        Assert.Equal(Trials.Trials[2].Frames, read.Trials[0].Frames);
    }

    [Fact]
    public void Axes_are_told_by_their_names_and_a_reading_stands_until_the_next()
    {
        using var recording = new RecordingReader(
            _scratch.Write("r.csv", "a,acc:Z1,acc:z2,acc:y1,acc:y2,acc:x1,acc:x2,b\n0,3,6,2,5,1,4,9\n7,,,,,,,8\n")
        );
        float[] row = new float[8];
        Assert.True(recording.Read(row) && recording.Read(row));
        Assert.Equal([7, 8, 1, 2, 3, 4, 5, 6], row);
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(90, false)]
    public void Whole_motions_are_carried_into_a_new_calibration_unless_the_band_has_turned(double turn, bool carried)
    {
        TrialList today = new SimulatedWearer(Wearers.Layout, seed: 4, turnDegrees: turn).Calibrate(Wearers.Labels, 1);
        Assert.Equal(carried, Fitter.Fit(today, new FitOptions { From = Beside }).Composite is not null);
    }

    [SkippableFact]
    public void The_segmenter_finds_real_signs_once_each()
    {
        TrialList signs = TrialList.Read(Repository.Data("signs/p1/test.csv"));
        Profile profile = Fitter.Fit(
            TrialList.Read(Repository.Data("signs/p1/train.csv")),
            new FitOptions { Decoder = DecoderKind.Named("composite"), Batches = 2 }
        );
        var noise = new Random(0);
        float[] Quiet() => [.. Enumerable.Range(0, 8 * 200).Select(_ => (float)noise.Next(-2, 3))];

        // Each sign takes 2 s, and its gap 1 s.
        Decision[] decisions = Wearers.Replay(
            profile,
            [.. signs.Trials.SelectMany(trial => trial.Frames.Concat(Quiet()))]
        );
        int once = decisions
            .Where(each => each.Event is not null)
            .CountBy(each => (int)(each.TimeS / 3))
            .Count(sign => sign.Value == 1);
        Assert.InRange(100.0 * once / signs.Trials.Count, 95, 100);
    }
}
