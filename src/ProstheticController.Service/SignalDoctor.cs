using ProstheticController.Control;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Devices;
using ProstheticController.Devices.Checking;
using ProstheticController.Safety;
using ProstheticController.Signals;
using ProstheticController.Signals.Electrodes;
using ProstheticController.Signals.Kinds;

namespace ProstheticController.Service;

/// <summary>Listens to the sensor through <c>run</c>'s own driver and step, with no limb behind them.</summary>
internal static class SignalDoctor
{
    public const string Subject = "signal";

    /// <exception cref="InputException">It would end a run.</exception>
    public static IEnumerable<Finding> Examine(Config config, Profile profile)
    {
        var address = new Address(config.Source);
        ISourceKind source = Catalogue.Find<ISourceKind>(address, "source");
        using ISensor sensor = Catalogue.OpenSource(config, profile);
        Listening heard = Listening.To(sensor, profile);
        if (heard.Status.Problem is not null || heard.Frames.Length == 0)
        {
            yield return Problem(heard.Status.Problem ?? $"{sensor.Description}: sends nothing; check that it is on");
            yield break;
        }

        yield return new(
            Subject,
            $"{heard.Layout}, heard for {heard.Layout.DurationOf(heard.Frames.Length).TotalSeconds:0.0} s"
        );
        if (heard.Status.IsLinkPoor())
        {
            yield return Problem($"the link is {heard.Status.LinkQuality()}");
        }

        SensorRange? range = source.RangeOf(address, config.Section(address.Kind), profile);
        foreach (Finding finding in source.ExamineLink(address, heard).Concat(Judge(heard, range, config, profile)))
        {
            yield return finding;
        }
    }

    private static IEnumerable<Finding> Judge(Listening heard, SensorRange? range, Config config, Profile profile)
    {
        SignalKind? kind =
            range is not null ? (range.IsEnvelope ? SignalKind.Envelope : SignalKind.RawEmg)
            : heard.Layout.IsEnvelope ? SignalKind.Envelope
            : profile.KnownSignal;
        ChannelSet stuck = StuckElectrodes
            .Find(heard, range, kind, isCalibrated: !profile.IsBlank)
            .Without(ChannelSet.Of(profile.UnusedChannels).With(profile.SpareChannels()));
        if (!stuck.IsEmpty)
        {
            yield return Problem(
                $"electrode{(stuck.Count > 1 ? "s" : "")} {stuck.ToString().Replace(" ", ", ")}: stuck at a rail; "
                    + "check the leads, the power and the gain, and that the wearer is relaxed"
            );
        }

        Decision? last = LastDecision(heard, config, profile);
        ElectrodeFaults faults = (profile.IsBlank ? Contact(heard, kind) : last?.Faults ?? default).Without(stuck);
        if (!faults.Failed.IsEmpty)
        {
            yield return Problem($"{faults.Explain()}; put the sensor on the wearer, and check its contact and leads");
        }
        else if (
            stuck.IsEmpty
            && last?.Command is { IsDriving: false } held
            && held.Hazard is Hazard.FlatStream or Hazard.RailedStream or Hazard.ElectrodesFailed or Hazard.Interference
        )
        {
            yield return Problem(
                $"the limb would hold, as {held.Hazard.Explain()}; put the sensor on the wearer, and check its contact and power"
            );
        }
    }

    private static Decision? LastDecision(Listening heard, Config config, Profile profile)
    {
        float scale = (float)(heard.Status.VoltsPerUnit / profile.Unit?.Volts() ?? 1);
        using var replay = new Replay(profile, config.TuningFor(profile)) { Learns = false };
        Decision? last = null;
        foreach (float[] frame in heard.Frames)
        {
            last = replay.Push([.. frame.Select((value, at) => at < heard.Layout.Channels ? scale * value : value)])
                ?? last;
        }

        return last;
    }

    /// <summary>Without a profile the step judges no electrode, so they are judged as a calibration would.</summary>
    private static ElectrodeFaults Contact(Listening heard, SignalKind? kind)
    {
        var watch = new ContactWatch(heard.Layout, kind);
        Array.ForEach(heard.Frames, frame => watch.Push(frame, Activity.Unknown));
        return watch.Faults;
    }

    private static Finding Problem(string text) => new(Subject, text, IsProblem: true);
}
