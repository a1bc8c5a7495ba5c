using System.Text.Json.Nodes;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Release;

public class RecordingTests
{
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

    [Theory]
    [InlineData(Released.First)]
    [InlineData(Released.Second)]
    public void A_released_recording_is_described_as_it_was(string release)
    {
        string recording = Released.PathOf("recordings/motions.bdf", release);
        JsonObject released = Released.Json("json/inspect.json", release).AsObject();
        JsonNode present = JsonNode.Parse(Child.Prosthetic("inspect", recording, "--json").Succeeded().Output)!;

        // Health is a judgement of the signal, and not something that the file holds.
        released.Remove("health");
        Released.AssertKept(JsonLines.Values(released), JsonLines.Values(present));
    }
}
