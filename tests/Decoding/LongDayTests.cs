using System.Globalization;
using ProstheticController.Control;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Simulation;
using ProstheticController.Tests.Support;
using Xunit.Abstractions;

namespace ProstheticController.Tests.Decoding;

/// <summary>A simulated day, an hour long unless <c>PROSTHETIC_DAY_HOURS</c> says otherwise.</summary>
public class LongDayTests(ITestOutputHelper output)
{
    private const int Parts = 16;

    private static double Hours =>
        double.Parse(Environment.GetEnvironmentVariable("PROSTHETIC_DAY_HOURS") ?? "1", CultureInfo.InvariantCulture);

    [Fact]
    public void A_day_of_lopsided_use_chores_sweat_and_a_creeping_band_leaves_the_learner_no_worse_than_the_calibration()
    {
        Profile profile = Wearers.Covariance;
        using var learning = new Replay(profile, Wearers.Tuned("{}"));
        using var fixedWeights = new Replay(profile, Wearers.Tuned("{}")) { Learns = false };
        Replay[] both = [learning, fixedWeights];
        (var random, double[] right, double[] wrong) = (new Random(5), new double[2], new double[2]);
        for (int part = 1; part <= Parts; part++)
        {
            // The band creeps by 30° and back. Every other electrode gains a third, and loses it again.
            double creep = Math.Sin(Math.PI * part / Parts);
            SimulatedWearer wearer = Mornings.Wearer(30 * creep, seed: part);
            Decision[][] Play(string label, double seconds, double effort = 1)
            {
                float[] frames =
                [
                    .. wearer
                        .Perform(label, seconds, effort)
                        .Select((sample, at) => sample * (float)(1 + (at % 2 * creep / 3))),
                ];
                return [.. both.Select(replay => replay.Play(frames))];
            }

            while (learning.Step.SignalTime.TotalHours < Hours * part / Parts)
            {
                // Four in five motions open or close the hand.
                Play("rest", 1.5 + random.NextDouble());
                Play(
                    Mornings.Motions[random.Next(random.Next(10) < 7 ? 2 : 6)],
                    0.5 + (3 * random.NextDouble()),
                    0.5 + (0.7 * random.NextDouble())
                );
                Play("rest", 1.5);
                Play("idle", 0.1 + (10 * random.NextDouble()));
            }

            foreach (string motion in Mornings.Motions)
            {
                Play("rest", 2);
                foreach ((int at, Decision[] held) in Play(motion, 2.5).Index())
                {
                    string?[] made = [.. held[15..].Select(decision => decision.MotionIn(profile))];
                    right[at] += made.Average(each => each == motion ? 100.0 : 0) / Parts / Mornings.Motions.Length;
                    wrong[at] +=
                        made.Average(each => each is not null && each != motion ? 100.0 : 0)
                        / Parts
                        / Mornings.Motions.Length;
                }
            }
        }

        learning.Round(Mornings.Wearer());
        (double evening, _) = learning.Round(Mornings.Wearer(seed: 12));
        output.WriteLine(
            $"{learning.Step.SignalTime.TotalHours:0.0} h: right {right[0]:0.0} % and wrong {wrong[0]:0.0} %, against {right[1]:0.0} and {wrong[1]:0.0} with no learner; {100 * evening:0.0} % at the end"
        );
        Assert.InRange(right[0], right[1] - 1, 100);
        Assert.InRange(wrong[0], 0, wrong[1] + 1);
        Assert.InRange(evening, 0.95, 1);
        Assert.NotNull(learning.Step.Learning!.Current.Lesson.Adapted);
        Assert.Null(learning.Step.Learning.Failure);
    }
}
