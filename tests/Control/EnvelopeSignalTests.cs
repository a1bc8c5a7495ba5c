using System.Globalization;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Signals;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Control;

/// <summary>A signal under 200 Hz is taken to be rectified and smoothed already.</summary>
public class EnvelopeSignalTests
{
    [Theory]
    [InlineData("rest", 0)]
    [InlineData("hand_close", 1)]
    [InlineData("hand_open", -1)]
    public void An_envelope_is_decoded_and_moves_the_hand(string label, int direction)
    {
        Dictionary<string, string>[] rows = Replay(Envelopes.Perform(label, 2));
        Assert.All(rows, row => Assert.Equal(("active", label, ""), (row["state"], row["label"], row["faulty"])));
        Assert.Equal(direction, Math.Sign(rows.Sum(row => Number(row["velocity:hand"]))));
    }

    [Theory]
    [InlineData("rest")]
    [InlineData("hand_close")]
    public void A_flat_envelope_is_a_steady_effort_and_does_not_hold_the_limb(string label) =>
        Assert.All(Replay(Envelopes.Perform(label, 2, ripple: 0)), row =>
            Assert.Equal(("active", label, ""), (row["state"], row["label"], row["faulty"]))
        );

    [Fact]
    public void An_envelope_reaches_the_decoder_unfiltered()
    {
        var frontEnd = new FrontEnd(Envelopes.Layout, Envelopes.Profile.FrontEnd);
        Assert.All(Envelopes.Perform("hand_close", 1).Chunk(Envelopes.Layout.Channels), frame =>
        {
            frontEnd.Push(frame);
            Assert.Equal(frame, frontEnd.Filtered.ToArray());
        });
    }

    [Fact]
    public void An_envelope_is_fitted_with_a_window_of_200_ms() =>
        Assert.Equal(200, Envelopes.Profile.FrontEnd.WindowMs);

    private static Dictionary<string, string>[] Replay(float[] frames)
    {
        using var scratch = new Scratch();
        ProfileFile.Save(Envelopes.Profile, scratch["envelope.profile"]);
        string recording = scratch.WriteRecording("envelope.csv", frames, Envelopes.Layout.Channels);
        Dictionary<string, string>[] rows = Child
            .Prosthetic("replay", recording, "--profile", scratch["envelope.profile"])
            .Succeeded()
            .Rows();
        Assert.NotEmpty(rows);
        return rows;
    }

    private static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);
}
