using ProstheticController.Clinic.Calibrating;
using ProstheticController.Clinic.Exercises;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Signals;
using ProstheticController.Signals.Electrodes;
using ProstheticController.Simulation;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Clinic;

/// <summary>The simulated wearer calibrates while the first electrode's contact comes and goes.</summary>
public class CalibrationContactTests
{
    private readonly List<string> _requests = [];

    public static IEnumerable<object[]> Cases =>
        from channels in (int[])[1, 2, 4]
        from rateHz in (int[])[200, 1000]
        from fromS in (double[])[0, 7]
        select new object[] { channels, rateHz, fromS };

    [Theory]
    [MemberData(nameof(Cases))]
    public void It_asks_for_a_bad_electrode_to_be_reseated_and_learns_nothing_from_it(
        int channels,
        int rateHz,
        double fromS
    ) => Assert.All(ElectrodeFailure.Names.Values, fault =>
        {
            _requests.Clear();
            CuedRoutine routine = Calibrate(Blank(channels, rateHz), fault, nowS =>
                nowS >= fromS && _requests.Count < 50
            );

            Assert.Null(routine.Problem);
            Assert.NotEmpty(_requests);
            Assert.All(_requests, request => Assert.Matches("^electrode 1: [^;]*; reseat it", request));
            Assert.Equal(
                ["rest", "rest", "hand_close", "hand_close", "hand_open", "hand_open"],
                routine.Trials.Trials.Select(trial => trial.Label)
            );
            Assert.All(routine.Trials.Trials, trial =>
                AssertClean([.. trial.Frames.Where((_, at) => at % channels == 0)])
            );
        });

    [Theory]
    [InlineData(CalibrationKind.Motions)]
    [InlineData(CalibrationKind.Ramps)]
    [InlineData(CalibrationKind.Guided)]
    public void Nothing_is_cued_until_it_has_given_up_one_that_stays_bad(CalibrationKind kind)
    {
        Profile blank = Blank(4, 1000);
        CuedRoutine routine = Calibrate(
            blank,
            ElectrodeFault.Noise,
            _ => true,
            kind,
            cued: () => Assert.NotEmpty(_requests)
        );
        Assert.Equal(20, 0.04 * _requests.Count, 0.1);

        var draft = Draft.Fit(routine.Plan, routine.Trials, blank, new());
        Assert.Equal([0], draft.Profile!.UnusedChannels);

        _requests.Clear();
        Run(
            new(blank, routine.Plan, draft.Trials.Trials.Where(trial => trial.Label != "hand_open")),
            ElectrodeFault.Noise,
            _ => true
        );
        Assert.Empty(_requests);
    }

    [Fact]
    public void One_that_keeps_coming_and_going_is_given_up()
    {
        CuedRoutine routine = Calibrate(Blank(4, 1000), ElectrodeFault.FlatLine, nowS => nowS % 6 > 3);
        Assert.Equal([0], Draft.Fit(routine.Plan, routine.Trials, routine.Profile, new()).Profile!.UnusedChannels);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Without_enough_others_it_ends_and_names_the_electrode(int channels) =>
        Assert.StartsWith(
            "electrode 1: noisy",
            Calibrate(Blank(channels, 1000), ElectrodeFault.Noise, _ => true).Problem
        );

    [Fact]
    public void Lost_packets_do_not_interrupt_it()
    {
        var dice = new Random(1);
        Assert.Null(Calibrate(Blank(1, 1000), ElectrodeFault.LostSamples, _ => dice.NextDouble() < 0.05).Problem);
        Assert.Empty(_requests);
    }

    [Fact]
    public void Whole_motions_are_not_renewed_without_an_electrode_that_they_need()
    {
        Profile profile = WholeMotions.Beside;
        var plan = CalibrationPlan.For(profile, new(), CalibrationKind.Whole, null, 2, 2);
        CuedRoutine routine = Run(new(profile, plan), ElectrodeFault.Noise, _ => true);
        Draft draft = Draft.Fit(plan, routine.Trials, profile, new()).Without(ChannelSet.Of([0]));
        Assert.Null(draft.Profile);
        Assert.StartsWith("electrode 1 has no good contact", draft.Notes[0]);
    }

    private static Profile Blank(int channels, int rateHz) => Profile.Blank(new SensorLayout(channels, rateHz));

    /// <summary>Each simulated fault is flat, lost, or swings by more than the 1.5 mV that the muscles reach.</summary>
    private static void AssertClean(float[] samples)
    {
        Assert.InRange(samples.Max(Math.Abs), 0, 1.5);
        Assert.DoesNotContain(samples.Zip(samples[1..]), pair => float.IsNaN(pair.First) || pair.First == pair.Second);
    }

    private CuedRoutine Calibrate(
        Profile profile,
        ElectrodeFault fault,
        Func<double, bool> isBad,
        CalibrationKind kind = CalibrationKind.Motions,
        Action? cued = null
    ) =>
        Run(
            new(profile, CalibrationPlan.For(profile, new(), kind, ["hand_close", "hand_open"], 2, 2)),
            fault,
            isBad,
            cued
        );

    /// <param name="isBad">Is given the time in seconds.</param>
    private CuedRoutine Run(CuedRoutine routine, ElectrodeFault fault, Func<double, bool> isBad, Action? cued = null)
    {
        var wearer = new SimulatedWearer(routine.Profile.Layout, seed: 5);
        bool wasBad = false;
        void Follow(double nowS)
        {
            Assert.InRange(nowS, 0, 200);
            if (isBad(nowS) != wasBad)
            {
                wasBad = !wasBad;
                wearer.Break(0, wasBad ? fault : ElectrodeFault.None);
            }

            _requests.AddRange(routine.Display.Request is { } request ? [request] : []);
            if (routine.Prompt.Now)
            {
                cued?.Invoke();
            }
        }

        Follow(0);
        return Rehearsal.Run(routine, new(), wearer, decision => Follow(decision.TimeS));
    }
}
