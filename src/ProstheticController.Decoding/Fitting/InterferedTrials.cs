using ProstheticController.Recordings;
using ProstheticController.Signals;
using ProstheticController.Signals.Electrodes;
using ProstheticController.Signals.Interfering;

namespace ProstheticController.Decoding.Fitting;

/// <summary>
/// Keeps a fit from learning a machine as a motion. The trials are judged beside one another, so a hum that is in all of
/// them is calibrated with, and only one that comes and goes is found.
/// </summary>
internal static class InterferedTrials
{
    /// <summary>Of a trial. Less than this hardly shifts its motion's pattern.</summary>
    private const double SpoiltShare = 0.3;

    private const string Remedy = "move phones and chargers away, and record it again";

    /// <summary>Leaves out the spoilt trials of each motion that has others.</summary>
    /// <exception cref="InputException">A motion has no other, and would spoil a profile that works.</exception>
    public static FitJob LeftOutOf(FitJob job)
    {
        TrialList list = job.Trials;
        ElectrodeNorm[] norms = ElectrodeNorm.Measure(
            list.Trials.Select(trial => trial.Frames),
            list.Layout,
            job.FrontEnd
        );
        HashSet<Trial> leftOut = new(ReferenceEqualityComparer.Instance);
        foreach (IGrouping<string, Trial> motion in list.Trials.GroupBy(trial => trial.Label))
        {
            (Trial Trial, Interference Found)[] spoilt =
            [
                .. motion
                    .Select(trial => (trial, Find(trial, job, norms)))
                    .Where(each => each.Item2 != Interference.None),
            ];
            if (spoilt is not [var first, ..])
            {
                continue;
            }

            string what = $"{InputException.Quote(motion.Key)} was recorded with {first.Found.Explain()}";
            if (spoilt.Length < motion.Count())
            {
                leftOut.UnionWith(spoilt.Select(each => each.Trial));
                job.Options.Note($"{what}; {spoilt.Length} of its {motion.Count()} trials cannot be used");
            }
            else if (job.Options.From is null)
            {
                job.Options.Note($"{what}; {Remedy}");
            }
            else
            {
                throw new InputException($"{list.Source}: {what}", Remedy);
            }
        }

        return job with
        {
            Trials = list with { Trials = [.. list.Trials.Where(trial => !leftOut.Contains(trial))] },
        };
    }

    /// <summary>Movement is passed over: it belongs to ordinary activity, and to many a motion.</summary>
    private static Interference Find(Trial trial, FitJob job, ElectrodeNorm[] norms)
    {
        SensorLayout layout = job.Trials.Layout;
        if (job.FrontEnd.KindAt(layout).NewInterferenceSigns(layout) is not { } signs)
        {
            return Interference.None;
        }

        var frontEnd = new FrontEnd(layout, job.FrontEnd);
        var meter = new ElectrodeMeter(layout, job.FrontEnd);
        ChannelSet used = ChannelSet.Of(Enumerable.Range(0, layout.Channels)).Without(job.Unused);
        List<Interference> seen = [];
        for (int at = 0; at < trial.Frames.Length; at += layout.Channels)
        {
            frontEnd.Push(trial.Frames.AsSpan(at, layout.Channels));
            signs.Push(frontEnd);
            if (meter.Push(frontEnd))
            {
                signs.Follow(meter.Readings, norms, isBridged: false);
                seen.Add(signs.Among(used, meter.Readings, norms));
            }
        }

        Interference[] machines =
        [
            .. seen.Where(kind => kind is Interference.Hum or Interference.Buzz or Interference.Steady),
        ];
        return machines.Length > SpoiltShare * seen.Count
            ? machines.CountBy(kind => kind).MaxBy(kind => kind.Value).Key
            : Interference.None;
    }
}
