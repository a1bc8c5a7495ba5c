using ProstheticController.Clinic.Exercises;
using ProstheticController.Service;
using ProstheticController.Service.Records;
using ProstheticController.Service.State;
using ProstheticController.Service.Usage;
using ProstheticController.Signals.Electrodes;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Service;

public sealed class TruthfulRecordsTests : ControllerBench
{
    private AssessmentLog Tests => Controller.Records.Assessments;

    [Fact]
    public void A_test_that_was_taken_while_the_limb_was_held_is_marked_and_the_hold_counts_once()
    {
        TakeTest();
        Array.ForEach([0, 1, 2, 3, 4], channel => Wearer.Break(channel, ElectrodeFault.FlatLine));
        Do("rest", 2);
        TakeTest();
        TakeTest();

        Assert.Equal(
            ["too many electrodes failed", "too many electrodes failed", null],
            Tests.Summaries().Select(each => each.Held)
        );
        Assert.Equal(1, Controller.Records.Usage.All().Days.Sum(day => day.Holds.Values.Sum()));
    }

    [Fact]
    public void A_result_can_be_deleted_and_one_that_is_cut_short_costs_only_itself()
    {
        Array.ForEach([1, 2, 3], number =>
            Tests.Add(new(number, DateTimeOffset.UnixEpoch.AddDays(number), "test", "p", 0, true, null, null))
        );
        File.WriteAllText(Folder["assessment-2.json"], """{"version": 1, "num""");
        Assert.Equal([3, 1], Tests.Summaries().Select(each => each.Number));
        Assert.Equal("test result 2 cannot be read, and is left out", Assert.Single(Controller.Status().Notices));

        Tests.Remove(3);
        Assert.Equal((1, 4), (Assert.Single(Tests.All()).Number, Tests.NextNumber));
    }

    [Fact]
    public void A_game_is_on_the_disk_before_it_is_shown_as_kept()
    {
        Runner.Start((profile, tuning) => PostureTask.Practice(profile, tuning, seed: 1), "test");
        Follow(_ => "rest");
        Assert.StartsWith("you reached 0 of 8", Runner.View!.Messages[0]);

        var afterPowerCut = new UsageLog(Folder, Bench.Time);
        afterPowerCut.Read(Assert.Fail);
        Assert.Equal(8, afterPowerCut.All().Days.Sum(day => day.PracticeTargets));
    }

    [Fact]
    public void Help_names_an_electrode_that_loses_samples()
    {
        Wearer.Break(5, ElectrodeFault.LostSamples);
        Do("rest", 2);
        Assert.Equal("electrode 6 is losing samples", Troubleshooter.Examine(Controller, looksBack: true).Finding);
    }

    [Fact]
    public void Black_boxes_keep_their_own_date_and_order_whatever_the_files_say_and_with_the_clock_lost()
    {
        var shelf = new BoxShelf(Folder, quotaBytes: 350);
        DateTimeOffset[] times =
        [
            new(2026, 3, 1, 0, 0, 0, default),
            new(2026, 3, 2, 0, 0, 0, default),
            DateTimeOffset.UnixEpoch,
            DateTimeOffset.UnixEpoch.AddSeconds(9),
        ];
        Array.ForEach(times, at => shelf.Add(new MemoryStream(new byte[100]), "fault", "test", at));
        Assert.Equal(times[1..].Reverse(), shelf.Saved().Select(box => box.At));
    }

    private void TakeTest()
    {
        Runner.Start((profile, tuning) => new CuedMotionTest(profile, tuning, repetitions: 1, seed: 1), "test");
        Follow(prompt => prompt.Label);
        Do("rest", 1);
    }
}
