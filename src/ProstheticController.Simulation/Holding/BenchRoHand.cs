using ProstheticController.Control.Feeling;
using ProstheticController.Control.Movement;
using ProstheticController.Devices.Hands;
using ProstheticController.Devices.RoHand;
using ProstheticController.Safety;
using ProstheticController.Simulation.Emulators.RoHand;

namespace ProstheticController.Simulation.Holding;

internal sealed class BenchRoHand : BenchLimb
{
    private readonly HandSense _sense = new(RoHandOutput.LastingA);
    private readonly RoHandTalk _talk;
    private readonly IEnumerator<bool> _exchanges;

    public BenchRoHand(bool hasTouch)
    {
        Hand = new([0, 0, 0, 0, 0, 58_254], log: null) { Palm = Palm, HasTouch = hasTouch };
        _talk = new(
            new("bench", RoHandFirmware.Node, request => Modbus.FindReply(request, Hand.Answer(request))),
            _sense,
            () => Now
        );
        _exchanges = _talk.Exchanges().GetEnumerator();
    }

    public RoHandFirmware Hand { get; }

    public override string Description => Hand.HasTouch ? "ROHand with force sensors" : "ROHand";

    protected override TimeSpan Pace => ModbusLine.Pace;

    public override LimbValues ConnectLimb(LimbValues believed) => _talk.Found.Into(believed, GripShape.Shipped[0]);

    public override void Write(in Command command) => _talk.Follow(command);

    public override void Dispose()
    {
        _exchanges.Dispose();
        base.Dispose();
    }

    protected override void Move(TimeSpan time) => Hand.Advance(time);

    protected override void Exchange() => _exchanges.MoveNext();

    protected override Feedback? Told() => _sense.Feel(Now);
}
