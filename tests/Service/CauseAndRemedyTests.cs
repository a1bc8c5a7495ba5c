using System.Text.Json.Nodes;
using ProstheticController.Service.Backups;
using ProstheticController.Service.State;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Service;

public sealed class CauseAndRemedyTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_note_about_a_damaged_file_names_the_whole_cause_though_its_path_holds_a_semicolon()
    {
        using var folder = StateFolder.Visit(_scratch["left; new socket"]);
        string path = folder[WearerCard.FileName];
        Directory.CreateDirectory(folder.Path);
        File.WriteAllText(path, "{");
        List<string> notes = [];

        new WearerCard(folder).Read(notes.Add);
        BackupFile.Write(folder, Stream.Null, notes.Add);

        Assert.Equal(
            [$"{path}: is damaged; enter the wearer's name again", $"{path}: is damaged, so it is not in the backup"],
            notes
        );
    }

    [Fact]
    public void The_port_gives_the_cause_and_the_remedy_beside_the_whole_message()
    {
        using var served = new Served(_scratch["state"]);
        JsonNode failure = JsonNode.Parse(served.Ask("PATCH /api/tuning", """{"rejection": "a; b"}""").Body)!;

        (string cause, string remedy) = ((string)failure["cause"]!, (string)failure["remedy"]!);
        Assert.EndsWith("""rejection is '"a; b"'""", cause);
        Assert.StartsWith("give a number from ", remedy);
        Assert.Equal($"{cause}; {remedy}", (string?)failure["error"]);
    }
}
