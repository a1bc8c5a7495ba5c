namespace ProstheticController.Signals.Electrodes;

/// <summary>Finds envelope electrodes that were dead, stuck high or wandering through a calibration.</summary>
/// <remarks>Nothing but the motions shows how large an envelope should be, so it needs at least one of each.</remarks>
internal static class EnvelopeContact
{
    /// <summary>Of the liveliest channel's range. Crosstalk alone gives more.</summary>
    private const float DeadShare = 0.01f;

    /// <summary>A channel whose swing at rest is usually this share of its whole range does not follow the muscles.</summary>
    private const float WanderingShare = 0.08f;

    /// <summary>Times its swing at rest. A channel whose levels all lie within this has only noise.</summary>
    private const float SteadySpread = 1.5f;

    public static BadContact[] Find(IReadOnlyList<ContactTrial> trials, int[] channels)
    {
        ContactReading[] Readings(int channel, Activity? activity = null) =>
            [
                .. from trial in trials
                where activity is null || trial.Activity == activity
                from all in trial.Readings
                where !all[channel].IsMostlyLost
                select all[channel],
            ];
        float Range(int channel) =>
            Readings(channel) is [_, ..] own ? own.Max(each => each.Mean + each.Swing) - own.Min(each => each.Mean) : 0;
        float Resting(int channel, Func<ContactReading, float> measure) =>
            ContactSigns.Middling(Readings(channel, Activity.Resting).Select(measure));

        if (trials.All(trial => trial.Activity != Activity.Contracting || trial.Readings.Length == 0))
        {
            return [];
        }

        float liveliest = channels.Max(Range);
        float lowestRest = channels.Min(channel => Resting(channel, each => each.Mean));
        bool IsSteady(int channel) =>
            Readings(channel) is [_, ..] own
            && own.Max(each => each.Mean) - own.Min(each => each.Mean)
                < SteadySpread * Resting(channel, each => each.Swing)
            && Range(channel) > DeadShare * liveliest;
        ElectrodeFault FaultOf(int channel) =>
            Range(channel) <= DeadShare * liveliest
                ? Resting(channel, each => each.Mean) > lowestRest + (liveliest / 2)
                    ? ElectrodeFault.Saturation
                    : ElectrodeFault.FlatLine
                : Resting(channel, each => each.Swing) > WanderingShare * Range(channel)
                && Resting(channel, each => each.Swing) > DeadShare * liveliest
                    ? (IsSteady(channel) ? ElectrodeFault.FlatLine : ElectrodeFault.MotionArtefact)
                    : ElectrodeFault.None;
        return
        [
            .. from channel in channels
            let fault = FaultOf(channel)
            where fault != ElectrodeFault.None
            let swing = ContactSigns.Middling(Readings(channel).Select(each => each.Swing))
            let isSteady = IsSteady(channel)
            from trial in Enumerable.Range(0, trials.Count)
            select new BadContact(trial, channel, fault, swing) { IsSteady = isSteady },
        ];
    }
}
