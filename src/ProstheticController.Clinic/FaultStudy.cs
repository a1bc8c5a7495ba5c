using ProstheticController.Clinic.Evaluating;
using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Decoding.Substitutes;
using ProstheticController.Recordings;
using ProstheticController.Schemes;
using ProstheticController.Signals;
using ProstheticController.Signals.Electrodes;
using ProstheticController.Simulation;

namespace ProstheticController.Clinic;

/// <summary>How a replay went. Shares are in percent of decisions.</summary>
/// <param name="Flagged">After the fault's start, with exactly the broken channels named.</param>
/// <param name="FalseAlarms">With a channel named that is not broken.</param>
/// <param name="FlaggedAfterMs">From the fault's start to the first decision that names it, if any does.</param>
public sealed record FaultOutcome(double Accuracy, double Flagged, double FalseAlarms, double? FlaggedAfterMs);

/// <summary>Replays trials, shuffled and end to end, through the live step with some electrodes broken.</summary>
public sealed class FaultStudy
{
    private const double FaultStartS = 2;

    private readonly Profile _profile;
    private readonly Trial[] _trials;
    private readonly float[] _offsets;

    /// <exception cref="InputException">The trials do not suit the profile.</exception>
    public FaultStudy(TrialList list, Profile profile)
    {
        if (Scheme.Of(profile).Classes.Count == 0)
        {
            throw new InputException($"a {profile.Decoder} profile has no accuracy to lose", "give a classifier's");
        }

        list = list.In(profile.Unit);
        SchemeClinic.Of(profile).Require(list);
        if (
            list.Trials.Max(trial => trial.Frames.Length) < list.Layout.Channels * list.Layout.RateHz
            || list.Trials.Sum(trial => (long)trial.Frames.Length)
                < 2 * FaultStartS * list.Layout.Channels * list.Layout.RateHz
        )
        {
            throw new InputException(
                $"{list.Source}: is too short",
                $"list at least {2 * FaultStartS} s, in trials of a second or more"
            );
        }

        (_profile, _trials, _offsets) = (profile, [.. list.Trials], list.Offsets());
        new Random(0).Shuffle(_trials);
    }

    public FaultOutcome Run(
        ElectrodeFault fault,
        ChannelSet broken,
        Substitution way = Substitution.Refit,
        CancellationToken cancel = default
    )
    {
        SensorLayout layout = _profile.Layout;
        (int Channel, ElectrodeFailure Failure)[] failures =
        [
            .. broken
                .ToArray()
                .Select(channel =>
                    (
                        channel,
                        new ElectrodeFailure(
                            fault,
                            _offsets[channel],
                            _profile.Statistics.Deviations[channel],
                            layout.RateHz,
                            channel
                        )
                    )
                ),
        ];

        using var replay = new Replay(_profile, new Tuning { Substitution = way });
        List<Decision> decisions = [];
        List<bool> right = [];
        foreach (Trial trial in _trials)
        {
            cancel.ThrowIfCancellationRequested();
            foreach ((int at, float[] frame) in trial.Frames.Chunk(layout.Channels).Index())
            {
                foreach (
                    (int channel, ElectrodeFailure failure) in replay.Step.SignalTime.TotalSeconds >= FaultStartS
                        ? failures
                        : []
                )
                {
                    frame[channel] = failure.Spoil(frame[channel]);
                }

                if (replay.Push(frame) is { } decision)
                {
                    decisions.Add(decision);
                    if (at >= layout.FramesIn(1000 * ReplayedTrial.SettleS))
                    {
                        right.Add(decision.Verdict is { } best && _profile.Labels[best.Label] == trial.Label);
                    }
                }
            }
        }

        Decision[] faulty = [.. decisions.Where(decision => decision.TimeS > FaultStartS)];
        return new FaultOutcome(
            Percent(right),
            Percent(faulty.Select(decision => decision.Faults.Failed == broken)),
            Percent(decisions.Select(decision => decision.Faults.Failed.With(broken) != broken)),
            faulty
                .Where(decision => decision.Faults.Failed == broken)
                .Select(decision => (double?)(1000 * (decision.TimeS - FaultStartS)))
                .FirstOrDefault()
        );
    }

    private static double Percent(IEnumerable<bool> flags) => flags.Average(flag => flag ? 100 : 0);
}
