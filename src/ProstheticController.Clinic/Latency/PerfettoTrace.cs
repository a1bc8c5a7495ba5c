using System.Text.Json;
using ProstheticController.Control.Latency;

namespace ProstheticController.Clinic.Profiling;

/// <summary>Writes timings in the Trace Event format, which Perfetto opens.</summary>
public static class PerfettoTrace
{
    private const int Process = 1;

    /// <summary>Each stage has a track of its own, since in a burst one window's stages overlap the next one's.</summary>
    public static void Write(IEnumerable<Timing> timings, Stream stream) => Write(timings, [], default, stream);

    /// <summary>Waits overlap others of their kind, so they are asynchronous events.</summary>
    /// <param name="origin">The uptime from which the timings count.</param>
    internal static void Write(IEnumerable<Timing> timings, IEnumerable<Wait> waits, TimeSpan origin, Stream stream)
    {
        using var json = new Utf8JsonWriter(stream);
        Stage[] stages = [.. Stage.All.Where(stage => stage.Start is not null)];
        json.WriteStartObject();
        json.WriteStartArray("traceEvents");
        foreach ((int track, Stage stage) in stages.Index())
        {
            Begin("M", "thread_name", track, TimeSpan.Zero);
            json.WriteString("name", $"{track + 1} {stage.Name}");
            End();
        }

        foreach (Timing timing in timings)
        {
            foreach ((int track, Stage stage) in stages.Index())
            {
                Begin("X", stage.Name, track, stage.Start!(timing), stage.Duration(timing));
                json.WriteNumber("total_us", timing.Total.TotalMicroseconds);
                json.WriteNumber("inference_us", timing.Inference.TotalMicroseconds);
                End();
            }

            Begin("C", "ring depth", 0, timing.TakenAt);
            json.WriteNumber("frames", timing.RingDepth);
            End();
            json.Flush();
        }

        foreach ((int id, Wait wait) in waits.Index())
        {
            Begin("b", wait.Kind.Name, stages.Length, wait.From - origin, id: id);
            json.WriteNumber("duration_us", wait.Duration.TotalMicroseconds);
            json.WriteString("meaning", wait.Kind.Help);
            End();
            Begin("e", wait.Kind.Name, stages.Length, wait.To - origin, id: id);
            End();
            json.Flush();
        }

        json.WriteEndArray();
        json.WriteEndObject();

        void Begin(string phase, string name, int track, TimeSpan at, TimeSpan? duration = null, int? id = null)
        {
            json.WriteStartObject();
            json.WriteString("ph", phase);
            json.WriteString("name", name);
            json.WriteNumber("pid", Process);
            json.WriteNumber("tid", Process + 1 + track);
            json.WriteNumber("ts", at.TotalMicroseconds);
            if (duration is { } lasts)
            {
                json.WriteNumber("dur", lasts.TotalMicroseconds);
            }

            if (id is { } pair)
            {
                json.WriteString("cat", "emulated");
                json.WriteNumber("id", pair);
            }

            json.WriteStartObject("args");
        }

        void End()
        {
            json.WriteEndObject();
            json.WriteEndObject();
        }
    }
}
