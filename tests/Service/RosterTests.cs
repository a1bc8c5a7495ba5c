using ProstheticController.Service;
using ProstheticController.Service.Backups;
using ProstheticController.Service.State;
using ProstheticController.Tests.Release;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Service;

/// <summary>A kill is stood in for by a copy of the state, taken after each step that changes the disk.</summary>
public sealed class RosterTests : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly Boards _boards;
    private readonly string _first;

    public RosterTests()
    {
        _boards = new(_scratch);
        _boards.Fit("board", "A", day: 1, gain: 0.4, SiteProfiles.Pair);
        _first = _boards.On("board", roster => roster.Current.Name);
        _boards.On("board", roster =>
        {
            Boards.Turn(roster, Roster.NewId(), "B");
            Boards.Fit(roster, "own", day: 2, gain: 0.9, Wearers.Covariance);
        });
    }

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("state")]
    [InlineData("second/state")]
    public void A_released_state_folder_becomes_the_first_wearer_whole_wherever_that_is_interrupted(string released)
    {
        Child.Run("cp", "-r", Released.PathOf(released), _scratch["released"]).Succeeded();
        _scratch.Write("released/notes.txt", "somebody else's");
        _scratch.Write("released/ada.profile", "the user's own");
        string[] files =
        [
            .. Released.Files(released).Select(file => Path.GetFileName(file)).Order(StringComparer.Ordinal),
        ];

        string[] kills = KilledDuring("released", board => _ = new Roster(board, Assert.Fail));
        Assert.InRange(kills.Length, files.Length, int.MaxValue);
        Assert.All(kills, killed => _boards.On(killed, roster =>
            {
                Assert.True(roster.IsCurrentFirst);
                Assert.Equal(files, Assert.Single(roster.Folders).Names());
                Assert.All(files, name =>
                    Assert.Equal(
                        File.ReadAllBytes(Released.PathOf($"{released}/{name}")),
                        File.ReadAllBytes(roster.Current[name])
                    )
                );
                Assert.Equal(["ada.profile", "lock", "notes.txt"], roster.Board.Names());
            }));
    }

    [Fact]
    public void What_an_earlier_release_writes_beside_the_wearers_replaces_nothing()
    {
        string before = _boards.Summary("board");
        _scratch.Write("board/wearer.json", """{"version": 1, "name": "C"}""");
        Assert.Equal(["A", "B", "C"], _boards.On("board", roster => roster.List().Select(each => each.Name)));
        Assert.StartsWith(before.Split(" | ")[0], _boards.Summary("board"));
    }

    [Fact]
    public void A_kill_while_a_wearer_is_started_leaves_the_old_or_the_new() =>
        AssertOldOrNew(roster => Boards.Turn(roster, "0123456789ab", "C"));

    [Fact]
    public void So_does_one_while_switching() => AssertOldOrNew(roster => Boards.Turn(roster, _first));

    [Fact]
    public void So_does_one_while_erasing()
    {
        AssertOldOrNew(roster => roster.Erase(_first));
        Assert.DoesNotContain(Directory.GetFiles(_scratch["board"], "*", SearchOption.AllDirectories), path =>
            path.Contains(_first, StringComparison.Ordinal)
            || File.ReadAllText(path).Contains("\"A\"", StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData("A")]
    [InlineData("B")]
    [InlineData("C")]
    public void A_kill_while_restoring_leaves_the_old_or_the_new(string wearer)
    {
        _boards.Fit("away", wearer, day: 3, gain: 0.7, Wearers.Covariance with { Idle = [] });
        byte[] backup = _boards.BackUp("away");
        AssertOldOrNew(roster =>
        {
            Assert.Equal(wearer == "C", Restoration.Prepare(new MemoryStream(backup), "test", roster).Joins is null);
            roster.Commit();
        });
    }

    [Fact]
    public void The_current_wearer_cannot_be_erased() =>
        _boards.On("board", roster =>
            Assert.Equal(409, Assert.Throws<Refusal>(() => roster.Erase(roster.Current.Name)).Status)
        );

    [Fact]
    public void If_it_is_not_known_whose_turn_it_is_the_limb_starts_stopped_until_one_is_chosen()
    {
        File.Delete(_scratch["board/wearers.json"]);
        File.Delete(_scratch["board/wearers.json.good"]);
        using var served = new Served(_scratch["board"]);
        Assert.Equal("stopped", (string?)served.Status["state"]);
        served
            .Ask("GET /api/status", null, ("Authorization", $"Bearer {served.WearerToken}"))
            .RefusedWith(401, "token is wrong");
        Assert.Contains("not known which wearer", $"{served.Status["notices"]}");
        Assert.DoesNotContain(
            "not known which",
            $"{served.Ask($"POST /api/wearers/{served.Status["wearer_id"]}/use").Json["notices"]}"
        );
    }

    private void AssertOldOrNew(Action<Roster> change)
    {
        // Whose phone is admitted is part of it.
        string Found(string board) =>
            $"{string.Join(" | ", _boards.Summary(board).Split(" | ") is [var current, .. var others] ? [current, .. others.Order()] : (string[])[])} {File.ReadAllText(_scratch[$"{board}/wearer-token"])}";
        string before = Found("board");
        string[] kills = KilledDuring("board", board => change(new Roster(board, Assert.Fail)));
        string after = Found("board");

        Assert.NotEqual(before, after);
        Assert.Equal([before, after], kills.Select(Found).Prepend(before).Distinct());
    }

    private string[] KilledDuring(string name, Action<StateFolder> change)
    {
        List<string> copies = [];
        using var board = StateFolder.Open(new Config { StatePath = _scratch[name] }, Assert.Fail);
        board.Changed += () =>
        {
            copies.Add($"killed{copies.Count}");
            Child.Run("cp", "-a", board.Path, _scratch[copies[^1]]).Succeeded();
        };
        change(board);
        return [.. copies];
    }
}
