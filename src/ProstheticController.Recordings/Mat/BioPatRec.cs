namespace ProstheticController.Recordings.Mat;

/// <summary>BioPatRec's <c>recSession</c>: samples × channels × movements, each movement in turns of contraction and rest.</summary>
internal static class BioPatRec
{
    public static MatContent Of(MatArray recording, string path)
    {
        InputException Lacks(string what) =>
            new($"{path}: its recSession has no usable {what}", "save it again from BioPatRec");
        double Field(string name, double least) =>
            recording[name]?.Scalar is { } value && value >= least && value < 1e7 ? value : throw Lacks(name);

        MatArray data = recording["tdata"] is { Numbers: { Count: > 0, IsText: false }, Shape.Length: 2 or 3 } found
            ? found
            : throw Lacks("tdata");
        (int frames, int channels, int movements) = (
            data.Rows,
            data.Shape[1],
            data.Shape.ElementAtOrDefault(2) is > 0 and int count ? count : 1
        );
        Limits.Require(channels, Limits.Columns, path, "channels");
        string[] names =
        [
            .. recording["mov"]
                ?.Cells.Select(cell => cell.Text is { Length: > 0 } text ? Labels.Read(text, path) : throw Lacks("mov"))
                ?? [],
        ];
        if (names.Length < movements)
        {
            throw Lacks("mov, with a name for each movement");
        }

        double rateHz = Field("sF", 1);
        (double onFrames, double turnFrames) = (
            Field("cT", 1e-3) * rateHz,
            (Field("cT", 1e-3) + Field("rT", 0)) * rateHz
        );
        MatCursor[] cursors = [.. Enumerable.Range(0, channels).Select(_ => new MatCursor(data.Numbers!))];
        Cue? latest = null;
        return new(
            "BioPatRec MAT",
            _ => (long)frames * movements,
            [.. Enumerable.Range(0, channels).Select(at => new Column(at, $"emg{at + 1}", "", rateHz))],
            (channel, frame) => cursors[channel][(((frame / frames * channels) + channel) * frames) + (frame % frames)],
            frame =>
            {
                (int movement, long within) = ((int)(frame / frames), frame % frames);
                (string label, int repetition) = (
                    within % turnFrames < onFrames ? names[movement] : Motions.Rest,
                    1 + (int)(within / turnFrames)
                );
                return latest =
                    latest is not null
                    && (latest.Label, latest.Repetition, latest.Part) == (label, repetition, movement)
                        ? latest
                        : new(label, repetition, movement);
            }
        );
    }
}
