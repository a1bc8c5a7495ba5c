using System.Text.Json.Nodes;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Release;

public class RecordingTests
{
    private static readonly string Recording = Released.PathOf("recordings/motions.bdf");

    [Theory]
    [InlineData("motions.bdf")]
    [InlineData("motions.csv")]
    public void A_released_recording_gives_every_sample_label_and_repetition(string name)
    {
        using var scratch = new Scratch();
        Child.Prosthetic("convert", Released.PathOf($"recordings/{name}"), scratch["again.csv"]).Succeeded();

        var released = new Table(Released.Text("recordings/motions.csv"));
        var present = new Table(File.ReadAllText(scratch["again.csv"]));
        present.AssertBeginsWithColumnsOf(released);
        present.AssertAgreesWith(released, released.Columns, tolerance: 1e-6);
    }

    [Fact]
    public void A_released_recording_is_described_as_it_was()
    {
        JsonObject released = Released.Json("json/inspect.json").AsObject();
        JsonNode present = JsonNode.Parse(Child.Prosthetic("inspect", Recording, "--json").Succeeded().Output)!;

        // Health is a judgement of the signal, and not something that the file holds.
        released.Remove("health");
        Released.AssertKept(JsonLines.Values(released), JsonLines.Values(present));
    }
}
