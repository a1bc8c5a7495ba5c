using System.Buffers;
using System.Text.Json;
using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Feeling;
using ProstheticController.Control.Loop;
using ProstheticController.Control.Movement;
using ProstheticController.Control.Records;
using ProstheticController.Decoding.Profiles;

namespace ProstheticController.Service.Streaming;

/// <summary>Writes each decision of a live run as a JSON object. Programs read these names, so they are only ever added to.</summary>
internal sealed class DecisionJson(LoopClock clock)
{
    private (Profile Profile, bool HasGrasp, DecisionRow Row)? _columns;

    /// <param name="moment">One that has a decision.</param>
    public byte[] Of(in Moment moment)
    {
        (Snapshot snapshot, Decision decision) = (moment.Snapshot, moment.Snapshot.Decision!.Value);
        (Profile profile, Tuning tuning, bool hasGrasp) = (
            snapshot.Profile,
            snapshot.Tuning,
            Grasp.CanFeel(decision.Felt)
        );
        if (_columns is not { } known || !ReferenceEquals(known.Profile, profile) || known.HasGrasp != hasGrasp)
        {
            _columns = known = (profile, hasGrasp, new(profile, tuning.LimbJoints, hasGrasp));
        }

        var text = new ArrayBufferWriter<byte>(1024);
        using (var json = new Utf8JsonWriter(text))
        {
            long sample = snapshot.Samples.First + snapshot.Samples.Count;
            json.WriteStartObject();
            json.WriteNumber("sequence", snapshot.Sequence);
            json.WriteNumber("sample", sample);
            json.WriteNumber(
                "clock_s",
                Math.Round((clock.TimeOf(snapshot.Timing.ArrivedAt) - DateTimeOffset.UnixEpoch).TotalSeconds, 6)
            );
            json.WriteNumber("delay_ms", Math.Round(snapshot.Timing.Total.TotalMilliseconds, 3));
            json.WriteString("profile_id", moment.ProfileId);

            // The run's time goes on through a change of profile.
            known.Row.Write(
                decision with
                {
                    TimeS = sample / profile.Layout.RateHz,
                },
                new Members(json, known.Row.Names)
            );
            foreach (int joint in tuning.LimbJoints.Numbers)
            {
                json.WriteNumber(
                    $"position:{Limb.Names[joint]}",
                    Sighting.Short(decision.Command.LimbPositions[joint])
                );
            }

            json.WriteEndObject();
        }

        return text.WrittenSpan.ToArray();
    }

    private sealed class Members(Utf8JsonWriter json, string[] names) : ICells
    {
        private int _at;

        public void Text(string text) => json.WriteString(names[_at++], text is [] ? null : text);

        public void Number(double? value)
        {
            if (value is { } known && double.IsFinite(known))
            {
                json.WriteNumber(names[_at++], known);
            }
            else
            {
                json.WriteNull(names[_at++]);
            }
        }
    }
}
