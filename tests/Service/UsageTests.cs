using Microsoft.Extensions.Time.Testing;
using ProstheticController.Service;
using ProstheticController.Service.Usage;
using ProstheticController.Signals.Electrodes;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Service;

public sealed class UsageTests : ControllerBench
{
    private readonly FakeTimeProvider _calendar = new(new DateTimeOffset(2026, 1, 31, 12, 0, 0, TimeSpan.Zero));

    private UsageDay Today => Controller.Records.Usage.All().Days.Single();

    [Fact]
    public void It_counts_movements_grips_faults_holds_and_stops_and_only_active_time_as_active()
    {
        Do("rest", 2);
        Assert.Equal(0, Today.ActiveS);
        Decoded(["hand_open", "pinch_grip", "hand_open", "wrist_flexion"]);
        Assert.Equal(new() { ["hand"] = 3, ["wrist"] = 1 }, Today.Movements);
        Assert.Equal(new() { ["pinch"] = 1 }, Today.Grips);

        Wearer.Break(2, ElectrodeFault.FlatLine);
        Do("rest", 1);
        Bench.Wait(TimeSpan.FromSeconds(1));
        CatchUp();
        Bench.Loop.Stop();
        Do("rest", 1);

        Assert.Equal(new() { ["3"] = 1 }, Today.ElectrodeFaults);
        Assert.Equal(new() { ["stale_data"] = 1 }, Today.Holds);
        Assert.Equal((1, 16.8), (Today.Stops, Today.PoweredS));
        Assert.InRange(Today.ActiveS, 9.5, 10.3);
        Assert.InRange(Today.HeldS, 0.8, 1);
    }

    [Fact]
    public void Help_names_one_thing_and_remembers_an_electrode_that_came_and_went()
    {
        Help Ask(bool looksBack = true) => Troubleshooter.Examine(Controller, looksBack);
        Bench.Loop.Feed.Connect(Wearers.Layout, "test", null);
        Assert.Equal("check_in", Ask().Step);
        Bench.Loop.SetHandLock(true);
        Do("rest", 0.2);
        Assert.Equal("unlock", Ask().Step);

        Wearer.Break(5, ElectrodeFault.FlatLine);
        Do("rest", 1);
        Wearer.Break(5, ElectrodeFault.None);
        Do("rest", 2);
        Assert.Equal(("reseat", 6), (Ask().Step, Ask().Electrode));
        Assert.Equal("unlock", Ask(looksBack: false).Step);

        Bench.Loop.Feed.Disconnect("it is out of range");
        Assert.Equal("sensor", Ask().Step);
    }

    [Fact]
    public void The_log_keeps_two_years_writes_only_what_changed_and_goes_on_after_a_restart()
    {
        UsageLog log = Open();
        for (int month = 0; month < 30; month++, _calendar.Advance(TimeSpan.FromDays(31)))
        {
            log.Count(day => day.Stops++);
            log.Store();
        }

        string[] files = Folder.Names(UsageLog.Pattern);
        Assert.Equal((24, 24), (files.Length, log.All().Days.Length));
        File.Delete(Folder[files[^1]]);
        log.Count(day => day.Stops++);
        log.Store();
        Assert.False(File.Exists(Folder[files[^1]]));

        UsageLog restarted = Open();
        restarted.Count(day => day.Stops++);
        Assert.Equal(2, restarted.All().Days[^1].Stops);
    }

    [Theory]
    [InlineData("""{"version": 1, "days": [{"da""", "usage-2026-01.json.damaged")]
    [InlineData("""{"version": 1, "days": [{"date": "2026-01-02", "holds": null}]}""", "usage-2026-01.json.damaged")]
    [InlineData("""{"version": 2}""", "usage-2026-01.json")]
    public void A_month_that_cannot_be_read_is_told_of_and_not_overwritten(string text, string keptAs)
    {
        File.WriteAllText(Folder["usage-2026-01.json"], text);
        List<string> notes = [];
        var log = new UsageLog(Folder, _calendar);
        log.Read(notes.Add);
        log.Count(day => day.Stops++);
        log.Store();
        Assert.Contains("usage-2026-01.json", Assert.Single(notes));
        Assert.Equal(text, File.ReadAllText(Folder[keptAs]));
    }

    [Fact]
    public void A_write_that_fails_is_told_and_made_up_for()
    {
        UsageLog log = Open();
        Directory.CreateDirectory(Folder["usage-2026-01.json"]);
        log.Count(day => day.Stops++);
        log.Store();
        Assert.Contains("could not be stored", log.Problem);

        Directory.Delete(Folder["usage-2026-01.json"]);
        log.Store();
        Assert.Equal((null, 1), (log.Problem, Open().All().Days[0].Stops));
    }

    private UsageLog Open()
    {
        var log = new UsageLog(Folder, _calendar);
        log.Read(Assert.Fail);
        return log;
    }
}
