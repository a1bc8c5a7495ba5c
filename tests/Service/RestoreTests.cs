using System.Text;
using System.Text.Json.Nodes;
using Microsoft.Extensions.Time.Testing;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Service.Backups;
using ProstheticController.Service.State;
using ProstheticController.Service.Usage;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Service;

/// <summary>Whom a backup joins, and what is kept of each side.</summary>
public sealed class RestoreTests : IDisposable
{
    private const string A = "A; 0.4; in use old; profiles old; tests old; days 1";

    private readonly Scratch _scratch = new();
    private readonly Boards _boards;
    private readonly byte[] _backup;

    public RestoreTests()
    {
        _boards = new(_scratch);
        _boards.Fit("old", "A", day: 1, gain: 0.4, SiteProfiles.Pair);
        _backup = _boards.BackUp("old");
    }

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("B")]
    [InlineData("")]
    public void Another_wearers_backup_adds_them_once_and_both_are_on_the_board(string other)
    {
        _boards.Fit("other", other, day: 3, gain: 0.7, Wearers.Covariance);
        string before = _boards.Summary("other");
        Assert.Null(_boards.Restore("other", _backup).Joins);
        Assert.Equal("A", _boards.Restore("other", _backup).Joins?.Name);
        Assert.Equal($"{A} | {before}", _boards.Summary("other"));
    }

    [Theory]
    [InlineData("configured")]
    [InlineData("review")]
    public void A_board_that_has_anything_of_somebody_else_is_not_taken_over_and_the_limb_starts_stopped(string what)
    {
        _boards.On("board", roster =>
        {
            if (what == "review")
            {
                Boards.LeaveReview(roster, "hand_close");
            }
            else
            {
                new ProfileShelf(roster.Current, TimeProvider.System).Start(
                    Wearers.Covariance,
                    "theirs",
                    "sim",
                    Assert.Fail
                );
            }
        });
        Assert.Null(_boards.Restore("board", _backup).Joins);
        Assert.Equal(
            (false, true),
            _boards.On("board", roster => (roster.IsCurrentFirst, File.Exists(roster.Board["stopped"])))
        );
    }

    [Fact]
    public void An_older_backup_of_the_same_wearer_takes_over_and_what_came_since_stays_in_the_order_of_its_dates()
    {
        _boards.On("old", roster => Boards.Fit(roster, "later", day: 2, gain: 0.9, Wearers.Covariance));
        Restored restored = _boards.Restore("old", _backup);
        Assert.Equal("A; 0.4; in use old; profiles later old; tests later old; days 1 2", _boards.Summary("old"));

        _boards.Restore("old", File.ReadAllBytes(_scratch[$"old/{restored.SetAside}"]));
        Assert.StartsWith("A; 0.9; in use later; profiles later old", _boards.Summary("old"));
    }

    [Fact]
    public void Tests_that_are_older_than_the_boards_are_listed_by_date()
    {
        _boards.Fit("new", "a", day: 2, gain: 0.9, Wearers.Covariance);
        Assert.True(_boards.Restore("new", _backup).ByNameAlone);
        Assert.Equal("A; 0.4; in use old; profiles new old; tests new old; days 1 2", _boards.Summary("new"));
        Assert.Equal(
            [1, 2],
            _boards.On("new", roster => new AssessmentLog(roster.Current).All().Select(each => each.Number))
        );
    }

    [Fact]
    public void A_namesake_who_was_fitted_apart_is_another_person_and_the_prosthetist_may_say_so_of_anyone()
    {
        _boards.Fit("new", "A", day: 2, gain: 0.9, Wearers.Covariance);
        Assert.Null(_boards.Restore("new", _backup, Restoration.AsNew).Joins);

        _boards.On("fitted", roster =>
        {
            new WearerCard(roster.Current).Change(new("A"));
            new ProfileShelf(roster.Current, TimeProvider.System).Add(
                Wearers.Covariance,
                "own",
                "test",
                new("test", Wearers.Layout, [])
            );
        });
        Assert.Null(_boards.Restore("fitted", _backup).Joins);
    }

    [Fact]
    public void A_released_backup_has_no_id_and_finds_its_wearer_by_name()
    {
        Dictionary<string, ReadOnlyMemory<byte>> entries = ProfileFile.Unpack(new MemoryStream(_backup)).ToDictionary();
        JsonObject contents = JsonNode.Parse(entries["backup.json"].Span)!.AsObject();
        Assert.True(contents.Remove("wearer_ids"));
        entries["backup.json"] = Encoding.UTF8.GetBytes($"{contents}");
        using var released = new MemoryStream();
        ProfileFile.Pack(entries, released);

        _boards.On("old", roster => Boards.Turn(roster, Roster.NewId(), "B"));
        Assert.Equal("A", _boards.Restore("old", released.ToArray()).Joins?.Name);
        Assert.StartsWith($"{A} | B;", _boards.Summary("old"));
    }

    [Fact]
    public void Revisions_are_never_reused_and_the_restore_can_be_undone()
    {
        _boards.On("old", roster => Boards.Fit(roster, "later", day: 2, gain: 0.9, Wearers.Covariance));
        _boards.Restore("old", _backup);
        _boards.On("old", roster =>
        {
            var tunings = new TuningStore(roster.Current, new(), TimeProvider.System);
            tunings.Start(Wearers.Covariance, Assert.Fail);
            Assert.Equal([3, 2, 1], tunings.Book.History.Select(each => each.Number));
            Assert.All([1, 2], seen =>
                Assert.Throws<ProstheticController.Service.Refusal>(() =>
                    tunings.Change([], Wearers.Covariance, "test", seen)
                )
            );
            tunings.Undo(3, Wearers.Covariance, "test", seen: 3);
        });
        Assert.StartsWith("A; 0.9;", _boards.Summary("old"));
    }

    [Fact]
    public void A_day_on_two_boards_adds_up_once_however_often_it_goes_to_and_fro()
    {
        void Use(string board, double poweredS, int movements) => _boards.On(board, roster =>
            {
                var log = new UsageLog(roster.Current, new FakeTimeProvider(new(2026, 1, 1, 12, 0, 0, TimeSpan.Zero)));
                log.Read(Assert.Fail);
                log.CountAndStore(day =>
                {
                    day.PoweredS += poweredS;
                    if (movements > 0)
                    {
                        day.Movements["hand"] = day.Movements.GetValueOrDefault("hand") + movements;
                    }
                });
            });
        (double, int) Day(string board) =>
            _boards.On(board, roster =>
                UsageLog.ReadMonth(roster.Current, "usage-2026-01.json") is [var day]
                    ? (day.PoweredS, day.Movements["hand"])
                    : default
            );

        // The spare board has been switched on for longer, with nobody wearing it.
        Use("old", 0, movements: 50);
        Use("spare", 9000, movements: 0);
        _boards.Restore("spare", _boards.BackUp("old"));
        Assert.Equal((12_600, 50), Day("spare"));

        // This one has the day only from the backup, and counts on.
        _boards.Restore("third", _boards.BackUp("old"));
        Use("third", 0, movements: 3);
        Use("old", 0, movements: 4);
        _boards.Restore("third", _boards.BackUp("old"));
        Assert.Equal((3600, 57), Day("third"));

        Use("spare", 100, movements: 7);
        Use("old", 10, movements: 1);
        for (int trip = 0; trip < 2; trip++)
        {
            _boards.Restore("old", _boards.BackUp("spare"));
            _boards.Restore("spare", _boards.BackUp("old"));
            Assert.Equal([(12_710, 62), (12_710, 62)], [Day("old"), Day("spare")]);
        }
    }
}
