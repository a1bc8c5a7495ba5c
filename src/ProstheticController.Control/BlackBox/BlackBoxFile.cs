using ProstheticController.Control.Loop;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Recordings.Edf;
using ProstheticController.Signals;

namespace ProstheticController.Control.Records;

/// <summary>Writes moments of one profile as BDF+: the samples, the decisions as slower signals, and the rest as annotations.</summary>
public static class BlackBoxFile
{
    /// <summary>Joints are marked once more when the replay has nearly settled, since it may have moved them wrongly until then.</summary>
    private const double MarkAfterS = 0.75 * RecordedCourse.SettleS;

    /// <param name="moments">In order, with no frame missing, and at least one decision.</param>
    public static void Write(IReadOnlyList<Moment> moments, string reason, DateTime now, Stream stream)
    {
        Profile profile = moments[0].Snapshot.Profile;
        (SensorLayout layout, int step) = (profile.Layout, profile.Layout.FramesIn(profile.FrontEnd.StepMs));
        int width = moments.Min(moment => moment.Snapshot.Samples.Width);

        // The file begins where a replay's windows will fall just as the live ones did.
        SampleBlock decided = moments.First(moment => moment.Snapshot.Decision is not null).Snapshot.Samples;
        long first = moments[0].Snapshot.Samples.First;
        first +=
            (((decided.First + decided.Count - layout.FramesIn(profile.FrontEnd.WindowMs) - first) % step) + step)
            % step;

        var signals = new DecisionSignals(moments[0].Snapshot.Tuning.LimbJoints);
        var felt = FeedbackColumns.Of(moments);
        float[] Row(Decision decision) => [.. signals.ValuesOf(decision), .. felt.ValuesOf(decision.Felt)];
        List<Annotation> annotations = [.. felt.Remarks];
        List<float[]> rows = [];
        var chronicle = new Chronicle(layout.RateHz, annotations.Add);
        var lessons = new LessonNotes(annotations.Add);
        var gaps = new GapFinder(layout.Channels, layout.RateHz);
        (float[] made, int marks, bool wasOpened) = (Row(default), 0, false);
        foreach (Moment moment in moments)
        {
            (SampleBlock samples, int from) = (moment.Snapshot.Samples, rows.Count);
            for (int frame = (int)Math.Clamp(first - samples.First, 0, samples.Count); frame < samples.Count; frame++)
            {
                made = frame == samples.Count - 1 && moment.Snapshot.Decision is { } newest ? Row(newest) : made;
                rows.Add([.. samples[frame][..width], .. made]);
                annotations.AddRange(gaps.Push(samples[frame]) is { } gap ? [gap] : []);
            }

            chronicle.Take(moment, from, rows.Count);
            wasOpened |= (moment.Snapshot.Decision?.Command ?? moment.Snapshot.Command).IsOpening;
            if (moment.Snapshot.Decision is not { } decision)
            {
                continue;
            }

            lessons.Take(decision, rows.Count / layout.RateHz);
            if (
                marks == 0
                || (marks == 1 && rows.Count > MarkAfterS * layout.RateHz && decision.Command.LimbVelocities == default)
            )
            {
                chronicle.MarkPositions(decision, marks++ == 0 ? -1 : rows.Count);
            }
            else if (wasOpened && !decision.Command.IsOpening)
            {
                // Opening goes by the clock, even while no samples come, so they cannot tell how far it went.
                chronicle.MarkPositions(decision, rows.Count - 1);
                wasOpened = false;
            }
        }

        chronicle.End(rows.Count);
        annotations.AddRange([
            .. gaps.End() is { } last ? [last] : (Annotation[])[],
            new(Math.Max(0, rows.Count - 1) / layout.RateHz, 0, $"saved: {reason}"),
        ]);

        double Peak(int at) =>
            rows.Select(row => FrontEnd.IsLost(row[at]) ? 0 : Math.Min(Math.Abs(row[at]), BdfWriter.LargestValue))
                .DefaultIfEmpty()
                .Max();
        var info = new RecordingInfo(
            "",
            RecordingInfo.Numbered(layout.Channels),
            layout.RateHz,
            profile.Unit,
            width - layout.Channels
        );
        Track[] tracks =
        [
            .. BdfWriter.TracksOf(info, [.. Enumerable.Range(0, width).Select(Peak)]),
            .. signals
                .Names.Select(name => DecisionSignals.Prefix + name)
                .Concat(felt.Names)
                .Select((name, at) => new Track(name, "", Math.Max(1, Peak(width + at)), step)),
        ];
        var writer = new BdfWriter(
            stream,
            tracks,
            layout.RateHz,
            now - layout.DurationOf(rows.Count),
            (rows.Count, [.. annotations.OrderBy(each => each.OnsetS)])
        );
        rows.ForEach(row => writer.Add(row));
        writer.Finish();
    }
}
