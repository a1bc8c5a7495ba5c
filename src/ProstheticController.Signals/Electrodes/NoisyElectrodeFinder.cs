namespace ProstheticController.Signals.Electrodes;

/// <summary>
/// Finds the trials in which an electrode had lifted. Its noise can look just like a contraction, but it keeps one
/// level whatever the wearer is asked to do.
/// </summary>
/// <param name="trials">Each has two readings or more.</param>
/// <param name="channels">Those to compare with.</param>
internal sealed class NoisyElectrodeFinder(ContactTrial[] trials, int[] channels, SensorLayout layout)
{
    /// <summary>Levels within this factor count as one. The least lively real electrode changes by 1.7.</summary>
    private const float Steady = 1.35f;

    /// <summary>How far the noisy trials must stand above all the others.</summary>
    private const float Gap = 1.6f;

    /// <summary>Real repetitions of one motion differ by up to about this much on one channel.</summary>
    private const float WideGap = 2.5f;

    /// <summary>Times the other channels' level. A muscle that never relaxes gives less.</summary>
    private const float LoudAtRest = 18;

    /// <summary>Between them, so many motions stir every part of a forearm.</summary>
    private const int ManyMotions = 6;

    /// <summary>Times the least roughness of white noise. Over half a second it comes closer to its true one.</summary>
    private const float WhollyWhite = 1.22f;

    /// <summary>So few channels say little of one another, and may all have lifted.</summary>
    private const int Few = 3;

    /// <summary>By channel and trial: the reading that is the loudest to last a second.</summary>
    private readonly ContactReading[][] _peaks = Summarise(trials, layout, own =>
        own.Zip(own[1..], (a, b) => a.Level < b.Level ? a : b).MaxBy(reading => reading.Level)
    );

    /// <summary>Likewise the reading of middling level.</summary>
    private readonly ContactReading[][] _middles = Summarise(trials, layout, own =>
        own.OrderBy(reading => reading.Level).ElementAt((own.Length - 1) / 2)
    );

    private IEnumerable<int> All => Enumerable.Range(0, trials.Length);

    public IEnumerable<BadContact> Find(int channel) =>
        (WasLiftedThroughout(channel) ? All : LiftedInPart(channel)).Select(trial => new BadContact(
            trial,
            channel,
            ElectrodeFault.Noise,
            _peaks[channel][trial].Swing
        ));

    private static ContactReading[][] Summarise(
        ContactTrial[] trials,
        SensorLayout layout,
        Func<ContactReading[], ContactReading> pick
    ) =>
        [
            .. Enumerable
                .Range(0, layout.Channels)
                .Select(channel =>
                    trials.Select(trial => pick([.. trial.Readings.Select(all => all[channel])])).ToArray()
                ),
        ];

    private bool WasLiftedThroughout(int channel)
    {
        if (!IsDeaf(channel))
        {
            return false;
        }

        // A good electrode may lie over a muscle that a few motions do not use, but then it is quiet.
        float Floor(int of) => _middles[of].Min(middle => middle.Level);
        bool isLoud =
            Others(channel).Any() && Floor(channel) > LoudAtRest * ContactSigns.Middling(Others(channel).Select(Floor));
        bool hasManyMotions = trials.DistinctBy(trial => trial.Label).Count() >= ManyMotions;
        bool hasRestAndMotion =
            trials.Any(trial => trial.Activity == Activity.Resting)
            && trials.Any(trial => trial.Activity == Activity.Contracting);

        // If none of many channels answers, it is far likelier that the wearer did not follow the cues.
        return channels.All(IsDeaf)
            ? isLoud || (channels.Length <= Few && (hasManyMotions || hasRestAndMotion))
            : isLoud || hasManyMotions;
    }

    /// <summary>It is white, and no trial changes its level.</summary>
    private bool IsDeaf(int channel) =>
        IsWhite(ContactSigns.Middling(_middles[channel].Select(middle => middle.Roughness)))
        && ContactSigns.Middling(_middles[channel].Select(middle => middle.Level)) is > 0 and float usual
        && _middles[channel].Count(middle => middle.Level > usual / Steady) >= 0.95 * trials.Length
        && _peaks[channel].All(peak => peak.Level < usual * Steady);

    /// <summary>The trials that share its top level, if they stand apart from the others and cannot be one muscle's work.</summary>
    private int[] LiftedInPart(int channel)
    {
        ContactReading[] peaks = _peaks[channel];
        float top = peaks.Max(peak => peak.Level);
        int[] loud = [.. All.Where(trial => peaks[trial].Level > top / Steady)];
        int[] quiet = [.. All.Except(loud)];
        float roughness = ContactSigns.Middling(loud.Select(trial => peaks[trial].Roughness));
        if (quiet.Length == 0 || !IsWhite(roughness))
        {
            return [];
        }

        int next = quiet.MaxBy(trial => peaks[trial].Level);
        float gap = ContactSigns.Middling(loud.Select(trial => peaks[trial].Level)) / peaks[next].Level;

        bool IsNoMuscle(int trial) =>
            KeepsLevel(channel, trial, top)
            && (
                FillsARest(channel, trial, top, quiet)
                || IsRougherThanMuscle(channel, trial, next)
                || IsUnlikeItsRepetitions(channel, trial, quiet, gap)
            );
        bool areSteady = 2 * loud.Count(trial => KeepsLevel(channel, trial, top)) >= loud.Length;
        return gap > Gap && areSteady && loud.Any(IsNoMuscle) ? loud : [];
    }

    /// <summary>The end of a contraction may reach into a rest, but does not fill it, and shows on the other channels too.</summary>
    private bool FillsARest(int channel, int trial, float top, int[] quiet) =>
        trials[trial].Activity == Activity.Resting
        && _middles[channel][trial].Level > top / Steady
        && top > LoudAtRest * OthersLevel(channel, trial)
        && (channels.Length > 1 || quiet.Any(other => trials[other].Activity == Activity.Contracting));

    /// <summary>Only a fast sensor can tell, and even there a muscle right under the electrode is nearly white.</summary>
    /// <param name="next">The loudest trial that is not in doubt.</param>
    private bool IsRougherThanMuscle(int channel, int trial, int next) =>
        layout.RateHz > 900
        && trials[next].Activity != Activity.Resting
        && IsWhite(_peaks[channel][trial].Roughness / WhollyWhite)
        && _peaks[channel][trial].Roughness > 1.5f * _peaks[channel][next].Roughness;

    /// <summary>For a second and a half, which a knock on the band or the start of a contraction does not.</summary>
    private bool KeepsLevel(int channel, int trial, float top)
    {
        float[] levels = [.. trials[trial].Readings.Select(all => all[channel].Level)];

        // Noise varies only by chance, which is less the more samples a reading has.
        double chance = 1 + (3 / Math.Sqrt(layout.FramesIn(ContactReading.SpanMs)));
        return Enumerable
            .Range(0, levels.Length - 2)
            .Select(at => levels[at..(at + 3)])
            .Any(three => three.Min() > Math.Max(top / Steady, three.Max() / chance));
    }

    /// <summary>A harder repetition is louder on the other channels too.</summary>
    private bool IsUnlikeItsRepetitions(int channel, int trial, int[] quiet, float gap)
    {
        int[] alike = [.. quiet.Where(other => trials[other].Label == trials[trial].Label)];
        if (alike.Length == 0 || trials[trial].Activity == Activity.Idling)
        {
            return false;
        }

        float Rise(int of) => _peaks[of][trial].Level / alike.Max(other => _peaks[of][other].Level);
        return gap > (channels.Length > Few ? 2 : WideGap)
            && Rise(channel) > WideGap * Math.Max(1, ContactSigns.Middling(Others(channel).Select(Rise)))
            && _peaks[channel][trial].Level > 3 * OthersLevel(channel, trial);
    }

    private float OthersLevel(int channel, int trial) =>
        ContactSigns.Middling(Others(channel).Select(other => _middles[other][trial].Level));

    private IEnumerable<int> Others(int channel) => channels.Where(other => other != channel);

    private bool IsWhite(float roughness) =>
        roughness > ElectrodeMeter.LeastWhiteRoughness(FrontEndSettings.Default.TopHz(layout.RateHz) / layout.RateHz);
}
