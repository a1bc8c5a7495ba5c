using ProstheticController.Control.Feeling;
using ProstheticController.Control.Movement;
using ProstheticController.Devices.AbilityHand;
using ProstheticController.Devices.Hands;
using ProstheticController.Safety;
using ProstheticController.Simulation.Emulators.AbilityHand;

namespace ProstheticController.Simulation.Holding;

internal sealed class BenchAbilityHand : BenchLimb
{
    private readonly HandSense _sense = AbilityHandOutput.NewSense();
    private readonly ReplyReader _reader = new();
    private byte[] _request = Requests.ReadOnly;
    private Fingers? _fingers;

    public BenchAbilityHand() => Hand = new(Motor.Counts(0, 0, 0, 0, 0, -80), log: null) { Palm = Palm };

    public HandFirmware Hand { get; }

    public override string Description => "Ability Hand";

    protected override TimeSpan Pace => HandLink.Period;

    public override LimbValues ConnectLimb(LimbValues believed)
    {
        Exchange();
        return _sense.Present!.Value.Pose.Into(believed, GripShape.Shipped[0]);
    }

    public override void Write(in Command command)
    {
        (Pose present, int stalled) = _sense.Present!.Value;
        _request = Requests.Position((_fingers ??= new(present, command)).Follow(command, present, stalled));
    }

    protected override void Move(TimeSpan time) => Hand.Advance(time);

    protected override void Exchange() =>
        _sense.Take(
            Stuffing
                .Wrap(Hand.Answer(new Stuffing().Unwrap(_request)[0])!)
                .Select(_reader.Push)
                .OfType<Reply>()
                .Single()
                .Reading,
            Now
        );

    protected override Feedback? Told() => _sense.Feel(Now);
}
