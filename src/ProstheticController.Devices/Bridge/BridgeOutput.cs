using System.Diagnostics;
using ProstheticController.Control;
using ProstheticController.Control.Feeling;
using ProstheticController.Control.Movement;
using ProstheticController.Safety;

namespace ProstheticController.Devices.Bridge;

/// <summary>Servos, motors and analogue lines on a bridge.</summary>
internal sealed class BridgeOutput(string path, IReadOnlyList<JointWiring> wiring) : IActuator
{
    /// <summary>As long as the bridge waits for us.</summary>
    private static readonly TimeSpan AnswerPatience = TimeSpan.FromMilliseconds(100);

    private volatile LinkShare? _share;
    private bool _hasConnected;
    private bool _wasCut;
    private OutputSetting[] _settings = [];
    private LimbValues _foundAt;
    private (ushort Sequence, long At)? _answer;

    public IReadOnlyList<CurrentInput> Currents { get; init; } = [];

    public string Description => $"bridge on {path} ({string.Join(", ", wiring.Select(joint => joint.Name))})";

    /// <summary>A wrong rate does not hold an output: the gate's limits still apply, and a fast bridge only times out sooner.</summary>
    public string? Notice => _share?.Link.Pace.Problem;

    public bool HasHandMotor => wiring.Any(each => each.Joint == Limb.Hand);

    public bool StopsItself(int joint) => wiring.OfType<WiredAnalogue>().Any(lines => lines.Joint == joint);

    public JointValues Connect(JointValues believed) => ConnectLimb(believed).First;

    public LimbValues ConnectLimb(LimbValues believed)
    {
        // Later attempts give up quickly, to keep the output thread free. The link stays open between them.
        TimeSpan patience = _hasConnected ? AnswerPatience : BridgeLink.FirstAnswerPatience;
        ThrowIfCut();
        BridgeLink link = OpenLink();
        ThrowIfCut(link.Latest(patience));
        if (wiring.OfType<WiredAnalogue>().Any())
        {
            link.RequireAnalogue(patience);
        }

        OutputSetting[] found = link.Hold(wiring, patience);

        _settings = new OutputSetting[found.Length];
        foreach (WiredServo servo in wiring.OfType<WiredServo>())
        {
            float? position = servo.PositionOf(found[servo.Channel]);
            believed[servo.Joint] = position
                ?? (_hasConnected ? null : servo.Range.StartPosition)
                ?? believed[servo.Joint];
            _settings[servo.Channel] = position is null ? default : found[servo.Channel];
        }

        (_hasConnected, _answer) = (true, null);
        return _foundAt = believed;
    }

    public void Write(in Command command)
    {
        BridgeLink link = _share?.Link ?? throw new InvalidOperationException("Connect comes before Write.");
        RequireObedience(link);
        foreach (JointWiring joint in wiring)
        {
            if (joint.Joint < command.LimbJointCount)
            {
                _settings[joint.Channel] = SettingFor(joint, command);
            }
        }

        link.Send(BridgeMessage.Drive, OutputSetting.Pack(_settings));
    }

    public Feedback? Feel()
    {
        if (Currents.Count == 0)
        {
            return null;
        }

        (BridgeReport[] reports, TimeSpan age) = _share?.Link.Recent(CurrentInput.ReportsNeeded)
            ?? ([], JointFeedback.Never);
        return Feedback.Of(
            Currents.Select(sensor => (sensor.Joint, sensor.Scale.TellMean(sensor.AmpsIn(reports), age)))
        );
    }

    /// <summary>The bridge goes on holding its servos, so that the hand keeps its grip until <c>safe-off</c>.</summary>
    public void Dispose() => _share?.Dispose();

    private BridgeLink OpenLink()
    {
        if (_share is null or { Link.HasFailed: true })
        {
            _share?.Dispose();
            _share = new LinkShare(path);
        }

        return _share.Link;
    }

    private OutputSetting SettingFor(JointWiring joint, in Command command)
    {
        float position = command.LimbPositions[joint.Joint];
        switch (joint)
        {
            case WiredMotor motor:
                return motor.At(command.LimbVelocities[joint.Joint]);
            case WiredAnalogue lines:
                return lines.At(command.LimbVelocities[joint.Joint]);
            case WiredServo servo when position != _foundAt[joint.Joint]:
                // From now on it follows its joint everywhere, even back to where it was found.
                _foundAt[joint.Joint] = float.NaN;
                return servo.At(position);
            default:
                // Until its joint moves, a servo stays as it was found, with or without a pulse.
                return _settings[joint.Channel];
        }
    }

    /// <summary>Judges by the reports that have already come, and so never waits.</summary>
    private void RequireObedience(BridgeLink link)
    {
        BridgeReport report = link.Latest(TimeSpan.Zero);
        ThrowIfCut(report);
        if (report.State == BridgeState.Locked)
        {
            throw new IOException($"{path}: the bridge had no command for 100 ms, and stopped; check its cable");
        }

        if (_answer is not { } answer || answer.Sequence != report.Acknowledged)
        {
            _answer = (report.Acknowledged, Stopwatch.GetTimestamp());
        }
        else if (Stopwatch.GetElapsedTime(answer.At) > AnswerPatience)
        {
            throw link.NoAnswer();
        }
    }

    /// <summary>Reconnecting must not undo a cut that was made while we were running.</summary>
    private void ThrowIfCut(BridgeReport? report = null)
    {
        _wasCut |= _hasConnected && report?.State == BridgeState.Cut;
        if (_wasCut)
        {
            throw new IOException($"{path}: safe-off has cut the bridge's outputs; restart the controller to use them");
        }
    }
}
