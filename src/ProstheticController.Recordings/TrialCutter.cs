using ProstheticController.Recordings.Lists;
using ProstheticController.Signals;

namespace ProstheticController.Recordings;

/// <summary>Cuts a recording into trials wherever its cue changes, and keeps the wanted repetitions.</summary>
internal static class TrialCutter
{
    /// <summary>Muscles take this long to relax after their cue has ended; but no more than a third of a rest is left out.</summary>
    private const double RelaxingMs = 1000;

    /// <exception cref="InputException">It has no trials, or not those repetitions.</exception>
    public static TrialList Cut(RecordingReader recording, ReadOptions options)
    {
        List<(Cue? Cue, List<float> Rows)> stretches = Split(recording);

        bool isUnbroken = recording.IsLabelled && recording.Info.Format is not ("trial list" or "LibEMG folder");

        // Where only the motions are marked, the time between them is the only rest there is.
        bool restsBetween =
            isUnbroken
            && stretches.All(each => each.Cue?.Label != Motions.Rest)
            && stretches.Any(each => each.Cue is null);
        if (restsBetween)
        {
            options.Note(
                $"{recording.Path}: nothing is labelled rest, so the time between its labels is taken as rest"
            );
        }

        Cue? unlabelled =
            restsBetween ? new(Motions.Rest)
            : !recording.IsLabelled && recording.Info.Dofs.Count > 0 ? new("")
            : null;
        (Cue Cue, List<float> Rows)[] cued =
        [
            .. stretches
                .Where(each => (each.Cue ?? unlabelled) is not null)
                .Select(each => ((each.Cue ?? unlabelled)!, each.Rows)),
        ];
        if (cued.Length == 0)
        {
            throw new InputException(
                $"{recording.Path}: is not a trial list, and has no labels",
                $"give a CSV list with the header {ListFile.Header}, or a recording with a label column or annotations"
            );
        }

        var layout = new SensorLayout(recording.Channels, recording.RateHz);
        layout.Validate(recording.Path);
        int[] repetitions = Number([.. cued.Select(each => each.Cue)]);
        HashSet<int> wanted = Wanted(options.Repetitions, repetitions, recording.Path);
        IEnumerable<Trial> trials = cued.Index()
            .Where(each => wanted.Contains(repetitions[each.Index]))
            .Select(each =>
            {
                bool relaxes =
                    each.Item.Cue is { Label: Motions.Rest, IsWholeFile: false }
                    && each.Index > 0
                    && cued[each.Index - 1].Cue.Label != Motions.Rest;
                return Make(each.Item.Cue, each.Item.Rows, relaxes ? layout.FramesIn(RelaxingMs) : 0, recording);
            });
        return new(recording.Path, layout, [.. trials])
        {
            Unit = recording.Info.Unit,
            Dofs = recording.Info.Dofs,
            Timeline = isUnbroken
                ? Timeline(
                    stretches.Select(each => (each.Cue ?? unlabelled, each.Rows.Count / recording.Info.RowLength)),
                    [.. repetitions.Select(wanted.Contains)],
                    layout.RateHz
                )
                : null,
        };
    }

    /// <param name="isWanted">For each stretch that has a cue.</param>
    private static List<Stretch> Timeline(IEnumerable<(Cue? Cue, int Frames)> stretches, bool[] isWanted, double rateHz)
    {
        List<Stretch> timeline = [];
        long start = 0;
        foreach ((Cue? cue, int frames) in stretches)
        {
            if (cue is not null)
            {
                timeline.Add(new(cue.Label, start / rateHz, (start + frames) / rateHz, isWanted[timeline.Count]));
            }

            start += frames;
        }

        return timeline;
    }

    private static List<(Cue? Cue, List<float> Rows)> Split(RecordingReader recording)
    {
        List<(Cue? Cue, List<float> Rows)> stretches = [];
        float[] row = new float[recording.Info.RowLength];
        for (long values = 0; recording.Read(row); values += row.Length)
        {
            Limits.Require(values, Limits.TrialValues, recording.Path, "values to fit or evaluate on");
            if (stretches.Count == 0 || recording.Cue != stretches[^1].Cue)
            {
                Limits.Require(stretches.Count + 1, Limits.Trials, recording.Path, "trials");
                stretches.Add((recording.Cue, []));
            }

            stretches[^1].Rows.AddRange(row);
        }

        return stretches;
    }

    /// <summary>
    /// Unless the file numbers them, a label's trials count from 1. A rest that comes after every motion, rather than
    /// once in each round, belongs to that motion's repetition.
    /// </summary>
    private static int[] Number(Cue[] cues)
    {
        Dictionary<string, int> seen = [];
        int[] numbers =
        [
            .. cues.Select(cue =>
                (seen[cue.Label] = seen.GetValueOrDefault(cue.Label) + 1) is var count ? cue.Repetition ?? count : 0
            ),
        ];
        int[] motions = [.. Enumerable.Range(0, cues.Length).Where(at => cues[at].Label != Motions.Rest)];
        if (motions.Length > 0 && seen.GetValueOrDefault(Motions.Rest) > motions.Max(at => seen[cues[at].Label]))
        {
            for (int at = 0, latest = numbers[motions[0]]; at < cues.Length; at++)
            {
                numbers[at] = cues[at] is { Label: Motions.Rest, Repetition: null } ? latest : numbers[at];
                latest = numbers[at];
            }
        }

        return numbers;
    }

    private static HashSet<int> Wanted(string? list, int[] present, string path)
    {
        HashSet<int> wanted = list is null
            ? [.. present]
            :
            [
                .. list.Split(',')
                    .SelectMany(word =>
                        ReadOptions.Range(word)
                        ?? throw new InputException(
                            $"--repetitions has {InputException.Quote(word)}",
                            "give numbers and ranges, such as 1,3-5"
                        )
                    ),
            ];
        return wanted.Except(present).Order().ToArray() is [int absent, ..]
            ? throw new InputException(
                $"{path}: has no repetition {absent}",
                $"give --repetitions from {present.Min()} to {present.Max()}"
            )
            : wanted;
    }

    private static Trial Make(Cue cue, List<float> values, int mostSkipped, RecordingReader recording)
    {
        (int length, int channels, int width) = (recording.Info.RowLength, recording.Channels, recording.Width);
        int first = Math.Min(mostSkipped, values.Count / length / 3);
        float[] Part(int from, int to, int frames)
        {
            float[] part = new float[frames * (to - from)];
            for (int frame = 0; frame < frames; frame++)
            {
                values.CopyTo(((first + frame) * length) + from, part, frame * (to - from), to - from);
            }

            return part;
        }

        int count = (values.Count / length) - first;
        float[] targets = Part(width, length, cue.HasConstantTargets ? 1 : count);
        float[] acceleration = Part(channels, width, count);
        return targets.Any(FrontEnd.IsLost)
            ? throw new InputException(
                $"{recording.Path}: a target is missing or no number at the start of a trial",
                "give every trial's first row its targets"
            )
            : new(cue.Label, Part(0, channels, count))
            {
                Relaxing = [.. values.Take(first * length).Where((_, at) => at % length < channels)],
                Targets = targets,
                Acceleration = acceleration.All(float.IsNaN) ? [] : acceleration,
            };
    }
}
