using ProstheticController.Recordings;

namespace ProstheticController.Tests.Support;

/// <summary>A whole recording in memory, for looking at.</summary>
internal sealed record Samples(RecordingInfo Info, float[][] Rows, Cue?[] Cues, List<string> Notes)
{
    public IEnumerable<float> Emg => Rows.SelectMany(row => row[..Info.Channels.Count]);

    public static Samples Read(string path, ReadOptions? options = null)
    {
        (List<string> notes, List<float[]> rows, List<Cue?> cues) = ([], [], []);
        using var recording = new RecordingReader(path, (options ?? new()) with { Note = notes.Add });
        for (float[] row = new float[recording.Info.RowLength]; recording.Read(row); cues.Add(recording.Cue))
        {
            rows.Add([.. row]);
        }

        return new(recording.Info, [.. rows], [.. cues], notes);
    }

    public static string Refusal(string path, ReadOptions? options = null) =>
        Assert.Throws<InputException>(() => Read(path, options)).Message;

    /// <summary>Checks every value, row by row, against an array that Python leaves in <c>values</c>.</summary>
    public void AssertEqualTo(string python, double tolerance = 0)
    {
        using var scratch = new Scratch();
        Child.SciPy(
            $"import mne, scipy.io\nmne.set_log_level('ERROR')\n{python}\nnp.asarray(values, dtype='float32').tofile('{scratch["values"]}')"
        );
        float[] expected = System
            .Runtime.InteropServices.MemoryMarshal.Cast<byte, float>(File.ReadAllBytes(scratch["values"]))
            .ToArray();
        float[] found = [.. Rows.SelectMany(row => row)];
        Assert.Equal(expected.Length, found.Length);
        Assert.InRange(expected.Zip(found, (one, other) => Math.Abs(one - other)).Max(), 0, tolerance);
    }
}
