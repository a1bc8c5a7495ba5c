using ProstheticController.Signals.Interfering;
using ProstheticController.Signals.Kinds;

namespace ProstheticController.Signals.Electrodes;

/// <summary>
/// Judges each electrode as the frames come in. One symptom makes it suspect, which is enough to stop relying on it;
/// lasting symptoms make it failed, which is reported; and a spell of good readings takes it back.
/// </summary>
public sealed class ElectrodeHealth
{
    /// <summary>Left in the filters after a symptom ends.</summary>
    private const double RingingMs = 60;

    /// <summary>Counts stop here, long before they could overflow.</summary>
    private const int LongestCount = 1 << 20;

    private readonly SignalKind _kind;
    private readonly ElectrodeMeter _meter;
    private readonly InterferenceSigns? _interference;

    /// <summary>Null for envelopes, whose amplifiers lie in the electrodes, and which often agree.</summary>
    private readonly BridgedPairs? _pairs;
    private ElectrodeNorm[] _norms;
    private readonly ChannelSet _unused;
    private readonly Record[] _records;
    private readonly float[] _loudness;
    private readonly float[] _excesses;
    private readonly int _suspectReadings;
    private ChannelSet _joined;

    /// <param name="unused">Channels that were dead in calibration, and are neither judged nor compared with.</param>
    public ElectrodeHealth(SensorLayout layout, FrontEndSettings frontEnd, ElectrodeNorm[] norms, ChannelSet unused)
    {
        (_kind, _meter, _norms, _unused) = (
            frontEnd.KindAt(layout),
            new ElectrodeMeter(layout, frontEnd),
            norms,
            unused
        );
        (_interference, _pairs) = (_kind.NewInterferenceSigns(layout), _kind.IsSmooth ? null : new(layout));
        _records = new Record[layout.Channels];
        _loudness = new float[layout.Channels];
        _excesses = new float[layout.Channels];
        _suspectReadings = Readings(frontEnd.WindowMs + RingingMs);
    }

    public ElectrodeFaults Faults { get; private set; }

    /// <summary>The failed channels, and any whose part of the current window is in doubt.</summary>
    public ChannelSet Suspect { get; private set; }

    /// <summary>Takes the frame that the front end has just taken.</summary>
    public void Push(FrontEnd frontEnd) => Push(frontEnd, isBridged: false);

    /// <summary>Likewise, and says whether there are new readings.</summary>
    /// <param name="isBridged">Recent samples were lost and have been filled in.</param>
    internal bool Push(FrontEnd frontEnd, bool isBridged)
    {
        _interference?.Push(frontEnd);
        _pairs?.Push(frontEnd.Filtered);
        bool measured = _meter.Push(frontEnd);
        if (!measured && frontEnd.Lost.IsEmpty)
        {
            return false;
        }

        ReadOnlySpan<Reading> readings = _meter.Readings;
        if (measured)
        {
            _interference?.Follow(readings, _norms, isBridged);
            _joined = _pairs?.Find(_norms) ?? default;
        }

        for (int channel = 0; channel < _records.Length && measured; channel++)
        {
            _loudness[channel] = _norms[channel].Loudness(readings[channel].Level);
        }

        (ElectrodeFaults faults, ChannelSet suspect) = (default, default);
        for (int channel = 0; channel < _records.Length; channel++)
        {
            ref Record record = ref _records[channel];
            if (frontEnd.Lost.Contains(channel))
            {
                // A dropped packet must not clear the name of an electrode that had failed already.
                record.Fault = record.Fault == ElectrodeFault.None ? ElectrodeFault.LostSamples : record.Fault;
                (record.SuspectFor, record.Well, record.Streak) = (_suspectReadings, 0, 0);
            }
            else if (measured && !_unused.Contains(channel))
            {
                Judge(ref record, channel, readings);
            }
            else if (measured)
            {
                // It has no norm, so only its lost samples are known, and their return is all that can clear it.
                Recover(ref record, looksWell: true);
            }

            faults = faults.With(channel, record.Fault);
            suspect = record.Fault != ElectrodeFault.None || record.SuspectFor > 0 ? suspect.With(channel) : suspect;
        }

        (Faults, Suspect) = (faults, suspect);
        return measured;
    }

    /// <inheritdoc cref="InterferenceSigns.Among"/>
    internal Interference InterferenceAmong(ChannelSet channels) =>
        _interference?.Among(channels, _meter.Readings, _norms) ?? Interference.None;

    /// <summary>For a band that has moved. What has been found so far stands.</summary>
    internal void JudgeBy(ElectrodeNorm[] norms) => _norms = norms;

    private static int Readings(double milliseconds) => (int)Math.Ceiling(milliseconds / ElectrodeMeter.IntervalMs);

    /// <summary>What no muscle can imitate is believed sooner.</summary>
    private int ReadingsToConfirm(ElectrodeFault symptom) =>
        symptom switch
        {
            ElectrodeFault.FlatLine => 1,
            ElectrodeFault.Saturation => 2,
            _ => Readings(_kind.ConfirmMs),
        };

    /// <summary>A fault that a contraction can mask must stay away for as long as it showed, up to a second.</summary>
    private static int ReadingsToRecover(in Record record) =>
        record.Fault is ElectrodeFault.LostSamples or ElectrodeFault.FlatLine
            ? Readings(200)
            : Math.Clamp(record.Troubled, Readings(200), Readings(1000));

    /// <summary>Takes a reading that has no symptom.</summary>
    /// <param name="isQuiet">No contraction can be masking a fault, so the briefest wait will do.</param>
    private static void Recover(ref Record record, bool looksWell, bool isQuiet = false)
    {
        record.SuspectFor = Math.Max(0, record.SuspectFor - 1);
        record.Ill = Math.Max(0, record.Ill - 1);
        record.Well = looksWell ? Math.Min(record.Well + 1, LongestCount) : 0;
        record.Quiet = isQuiet && looksWell ? Math.Min(record.Quiet + 1, record.Well) : 0;
        record.Fault =
            record.Well >= ReadingsToRecover(record) || record.Quiet >= Readings(200)
                ? ElectrodeFault.None
                : record.Fault;
        record.Troubled = record.Well > Readings(2000) ? 0 : record.Troubled;
    }

    private void Judge(ref Record record, int channel, ReadOnlySpan<Reading> readings)
    {
        Comparison others = Compare(channel, readings);
        ElectrodeFault symptom = SymptomOf(channel, readings[channel], others);
        if (symptom == ElectrodeFault.None)
        {
            // A brief alarm must not outlast its cause just because the contraction that raised it goes on.
            Recover(
                ref record,
                record.Troubled < Readings(300) || _kind.LooksWell(readings[channel], _norms[channel], others),
                isQuiet: readings[channel].Level < _norms[channel].Typical
            );
            return;
        }

        record.Streak =
            symptom == record.Symptom && record.SuspectFor == _suspectReadings
                ? Math.Min(record.Streak + 1, LongestCount)
                : 1;
        (record.Symptom, record.SuspectFor, record.Well) = (symptom, _suspectReadings, 0);
        record.Troubled = Math.Min(record.Troubled + 1, LongestCount);
        record.Ill = Math.Min(record.Ill + 1, ReadingsToConfirm(ElectrodeFault.Noise));

        // Mixed symptoms confirm a fault too, but only a steady one renames it. Lost samples also read as flat.
        bool confirmed =
            record.Fault == ElectrodeFault.None
                ? record.Streak >= ReadingsToConfirm(symptom) || record.Ill >= ReadingsToConfirm(ElectrodeFault.Noise)
                : record.Streak >= ReadingsToConfirm(ElectrodeFault.Noise);
        record.Fault = confirmed ? symptom : record.Fault;
    }

    private ElectrodeFault SymptomOf(int channel, in Reading now, Comparison others)
    {
        (Record record, ElectrodeNorm norm) = (_records[channel], _norms[channel]);
        ElectrodeFault suspicion = record.SuspectFor > 0 ? record.Symptom : ElectrodeFault.None;
        ElectrodeFault own = _kind.Diagnose(now, norm, others, (record.Fault, suspicion));
        ElectrodeFault foreign = _interference?.FaultOf(channel, now, norm) ?? ElectrodeFault.None;

        // Noise only says that it is too loud, and interference says with what.
        return own is not (ElectrodeFault.None or ElectrodeFault.Noise) ? own
            : foreign != ElectrodeFault.None ? foreign
            : own == ElectrodeFault.None && _joined.Contains(channel) ? ElectrodeFault.Bridged
            : own;
    }

    /// <summary>Failed channels are left out, and no single channel decides, so that one fault does not hide or fake another.</summary>
    private Comparison Compare(int channel, ReadOnlySpan<Reading> readings)
    {
        ChannelSet ignored = Faults.Failed.With(_unused).With(channel);
        (int others, int working, int straining, int glaring, float loudest) = (0, 0, 0, 0, 0);
        (bool areStirred, float deficit) = (false, float.PositiveInfinity);
        for (int other = 0; other < _records.Length; other++)
        {
            if (!ignored.Contains(other))
            {
                if (EnvelopeSymptoms.IsRaised(readings[other], _norms[other]))
                {
                    areStirred = true;
                    deficit = Math.Min(deficit, _loudness[other] - _loudness[channel] - _norms[other].Leads[channel]);
                }

                float excess = _loudness[channel] - _loudness[other] - _norms[channel].Leads[other];
                int at = others++;
                for (; at > 0 && _excesses[at - 1] > excess; at--)
                {
                    _excesses[at] = _excesses[at - 1];
                }

                _excesses[at] = excess;
                working += readings[other].Level > 2.5f * _norms[other].Quiet ? 1 : 0;
                straining += readings[other].Level > _norms[other].Loud ? 1 : 0;
                glaring += Symptoms.Glares(readings[other], _norms[other]) ? 1 : 0;
                loudest = Math.Max(loudest, readings[other].Level);
            }
        }

        return new(
            Count: others,
            Excess: others == 0 ? float.NegativeInfinity : _excesses[(others - 1) / 2],
            NearExcess: others < 2 ? float.NegativeInfinity : _excesses[others - 2],
            loudest,
            AreWorking: 2 * working > others,
            AreStraining: straining >= 2,
            AreGlaring: glaring >= Symptoms.LiftedShare(_norms[channel], others) * others,
            areStirred,
            deficit
        );
    }

    /// <summary>One electrode's history. Times are counts of readings.</summary>
    private struct Record
    {
        public ElectrodeFault Fault;
        public ElectrodeFault Symptom;

        /// <summary>How long the latest symptom has lasted.</summary>
        public int Streak;

        /// <summary>Rises with each symptom, and falls with each reading that has none.</summary>
        public int Ill;

        /// <summary>How many symptoms it has had since it was last well for a good while.</summary>
        public int Troubled;
        public int Well;

        /// <summary>How much of the end of that it has also been quiet for.</summary>
        public int Quiet;
        public int SuspectFor;
    }
}
