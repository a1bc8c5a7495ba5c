using ProstheticController.Signals.Kinds;

namespace ProstheticController.Signals.Electrodes;

/// <summary>One trial's readings: for each half second, one for each channel.</summary>
internal sealed record ContactTrial(string Label, Activity Activity, ContactReading[][] Readings);

/// <summary>An electrode's bad contact in one trial.</summary>
/// <param name="Swing">Of the channel while it was bad.</param>
internal readonly record struct BadContact(int Trial, int Channel, ElectrodeFault Fault, float Swing)
{
    /// <summary>It is an envelope that has noise, and one level whatever the muscles do.</summary>
    public bool IsSteady { get; init; }
}

/// <summary>
/// Finds bad contact that lasted a second or more in a calibration. It needs every motion, since only they show how
/// large the wearer's own signal is.
/// </summary>
internal sealed class BadContactFinder
{
    // Times the size of the channel's contractions. Passing hum on a real armband reaches 2.6.
    private const float LargeInterference = 1.5f;
    private const float GrossHum = 3;

    private readonly ContactTrial[] _trials;
    private readonly int[] _places;
    private readonly int[] _channels;
    private readonly float[] _steps;

    /// <summary>Each channel's level in its stronger contractions. Hum and movement are no part of a level.</summary>
    private readonly float[] _contractions;

    private BadContactFinder(IReadOnlyList<ContactTrial> trials, SensorLayout layout, int[] channels)
    {
        _places = [.. Enumerable.Range(0, trials.Count).Where(at => trials[at].Readings.Length >= 2)];
        (_trials, _channels) = ([.. _places.Select(at => trials[at])], channels);
        _steps =
        [
            .. Enumerable
                .Range(0, layout.Channels)
                .Select(channel => Readings(channel).Select(reading => reading.Step).DefaultIfEmpty().Min()),
        ];
        _contractions =
        [
            .. Enumerable
                .Range(0, layout.Channels)
                .Select(channel =>
                    (float)
                        OnsetDetector.Quantile(
                            Readings(channel).Select(reading => (double)reading.Level).DefaultIfEmpty(),
                            0.9
                        )
                ),
        ];
    }

    /// <param name="ignored">Channels that are neither judged nor compared with.</param>
    public static BadContact[] Find(
        IReadOnlyList<ContactTrial> trials,
        SensorLayout layout,
        SignalKind kind,
        ChannelSet ignored
    )
    {
        int[] channels = [.. Enumerable.Range(0, layout.Channels).Where(channel => !ignored.Contains(channel))];
        if (kind.IsSmooth)
        {
            return EnvelopeContact.Find(trials, channels);
        }

        var survey = new BadContactFinder(trials, layout, channels);
        if (survey._trials.Length == 0)
        {
            return [];
        }

        var noise = new NoisyElectrodeFinder(survey._trials, channels, layout);
        return
        [
            .. channels
                .SelectMany(channel => survey.PlainFaults(channel).Concat(noise.Find(channel)))
                .DistinctBy(bad => (bad.Trial, bad.Channel))
                .Select(bad => bad with { Trial = survey._places[bad.Trial] }),
        ];
    }

    private IEnumerable<ContactReading> Readings(int channel) =>
        _trials.SelectMany(trial => trial.Readings).Select(all => all[channel]);

    /// <summary>Those that a reading shows by its shape, which noise does not.</summary>
    private IEnumerable<BadContact> PlainFaults(int channel)
    {
        float large = LargeInterference * _contractions[channel];
        BadContact[] found = [.. Lasting(channel, large, large)];

        // Hum comes and goes as an arm nears a cable, and the notch takes most of it. Some is no reason to do without an electrode.
        float gross =
            GrossHum
            * Math.Max(_contractions[channel], ContactSigns.Middling(_channels.Select(each => _contractions[each])));
        return 2 * found.Length > _trials.Length ? found : Lasting(channel, gross, large);
    }

    private IEnumerable<BadContact> Lasting(int channel, float leastHum, float leastDrift)
    {
        foreach ((int place, ContactTrial trial) in _trials.Index())
        {
            ElectrodeFault[] signs =
            [
                .. trial.Readings.Select(all => Sign(channel, all, trial.Activity, leastHum, leastDrift)),
            ];
            int at = Enumerable
                .Range(1, signs.Length - 1)
                .FirstOrDefault(each => signs[each] != ElectrodeFault.None && signs[each] == signs[each - 1]);
            if (at > 0)
            {
                yield return new(place, channel, signs[at], trial.Readings[at][channel].Swing);
            }
        }
    }

    /// <summary>Lost samples are no sign here, since nothing is learnt from a window that has any.</summary>
    private ElectrodeFault Sign(int channel, ContactReading[] all, Activity activity, float leastHum, float leastDrift)
    {
        ContactReading now = all[channel];
        bool isFlat =
            _channels.Length == 1
                ? now.Swing == 0 && activity == Activity.Contracting
                : ContactSigns.IsFlat(now, _channels.Where(at => at != channel).Select(at => all[at]), _steps, channel);
        return now.IsMostlyLost ? ElectrodeFault.None
            : isFlat ? ElectrodeFault.FlatLine
            : ContactSigns.IsSaturated(now, activity, _steps, channel) ? ElectrodeFault.Saturation
            : now.Hum > leastHum || now.Drift > leastDrift ? ContactSigns.Interference(now, activity)
            : ElectrodeFault.None;
    }
}
