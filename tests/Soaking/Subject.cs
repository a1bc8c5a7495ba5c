using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Adapting;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Signals;
using ProstheticController.Signals.Kinds;
using ProstheticController.Simulation;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Soaking;

/// <summary>A simulated wearer with one sensor: profiles, and a loop of signal for each motion. Made once.</summary>
internal sealed class Subject
{
    /// <summary>Whole periods of the mains, so that the hum runs on unbroken when a loop starts again.</summary>
    private const double LoopS = 8;

    private static readonly Lazy<Subject> Small = new(() => ClosedForm(new(4, 200)));
    private static readonly Lazy<Subject> Medium = new(() => ClosedForm(new(6, 500)));
    private static readonly Lazy<Subject> Large = new(() => ClosedForm(new(8, 1000)));
    private static readonly Lazy<Subject> Socket = new(() => ClosedForm(new(4, 250), SignalKind.Envelope));
    private static readonly Lazy<Subject> Demo = new(() => new([Wearers.Network, Large.Value.Profiles[0]]));

    private static readonly Lazy<Subject> Sited = new(() => TwoSite(new(4, 200)));

    private Subject(Profile[] profiles)
    {
        Profiles = profiles;
        var wearer = new SimulatedWearer(Layout, profiles[0].SignalKind, seed: SimulatedWearer.LiveSeed);
        Loops = Labels
            .Append(Motions.MaximalEffort)
            .ToDictionary(
                label => label,
                label => wearer.Perform(label, 1 + LoopS)[(Layout.FramesIn(1000) * Layout.Channels)..]
            );
        Memories = [WearingWith(default), WearingWith(new(2)), WearingWith(new(1, IsMirrored: true))];
    }

    public static string[] Labels { get; } =
    [Motions.Rest, Motions.HandClose, Motions.HandOpen, Motions.WristFlexion, Motions.PinchGrip];

    public Profile[] Profiles { get; }

    public SensorLayout Layout => Profiles[0].Layout;

    public Dictionary<string, float[]> Loops { get; }

    /// <summary>What a learner remembers of the band as it was calibrated, turned, and upside down.</summary>
    public WearMemory[] Memories { get; }

    /// <summary>The cheaper a subject is to run, the oftener it comes. The first few seeds have them all.</summary>
    public static Subject Of(int seed) =>
        (
            (seed % 100) switch
            {
                1 => Demo,
                2 or 3 => Large,
                >= 4 and <= 8 => Medium,
                >= 9 when seed % 5 == 4 => Sited,
                _ when seed % 5 == 0 => Socket,
                _ => Small,
            }
        ).Value;

    private static Subject ClosedForm(SensorLayout layout, SignalKind? signal = null)
    {
        TrialList trials = new SimulatedWearer(layout, signal ?? SignalKind.RawEmg).Calibrate(Labels, repetitions: 3);
        DecoderKind regression = DecoderKind.Named("covariance-regression");
        FitOptions[] options =
        [
            new(),
            new() { WindowMs = 200, StepMs = 100 },
            new() { Decoder = regression },
            new()
            {
                Decoder = regression,
                WindowMs = 200,
                StepMs = 100,
            },
        ];
        return new([.. options.Select(each => Fitter.Fit(trials, each))]);
    }

    /// <summary>The classifier is the one from which the wearer falls back.</summary>
    private static Subject TwoSite(SensorLayout layout) =>
        new([Small.Value.Profiles[0], SiteProfiles.Fit(layout), SiteProfiles.Fit(layout, Motions.HandClose)]);

    private WearMemory WearingWith(Placement placement)
    {
        Profile profile = Profiles.First(each => each.Network is null);
        using var replay = new Replay(profile, Tuning.For(profile));
        var arm = new Arm(this);
        arm.MoveBand(placement, untilMs: double.PositiveInfinity);
        foreach (
            string label in Labels[1..].SelectMany(motion => (string[])[Motions.Rest, motion]).Append(Motions.Rest)
        )
        {
            arm.Make(label, fadeMs: 100);
            for (int frame = 0; frame < Layout.FramesIn(4000); frame++)
            {
                replay.Push(arm.Next(nowMs: 0));
            }
        }

        return replay.Step.Learning!.Remembered;
    }
}
