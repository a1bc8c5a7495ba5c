using ProstheticController.Control;
using ProstheticController.Control.Feeling;
using ProstheticController.Control.Movement;
using ProstheticController.Safety;

namespace ProstheticController.Tests.Soaking;

/// <summary>Shows the oracle each command that reaches it. It knows where it is only after it has been moved by hand.</summary>
internal sealed class FaultyLimb(Oracle oracle, Halts halts, Scheduler clock, Random random) : IActuator
{
    private bool _isConnected;
    private bool _hasBeenConnected;

    public double UnpluggedUntilMs { get; set; }

    public bool IsMovedByHand { get; set; }

    public double NextWriteBlocksMs { get; set; }

    public double BlockedUntilMs { get; private set; }

    /// <summary>Null for a limb that can tell nothing.</summary>
    public FaultyTouch? Touch { get; init; }

    public GraspOracle? Grasp { get; init; }

    public string Description => "faulty limb";

    public bool HasHandMotor => true;

    public bool StopsItself(int joint) => joint == oracle.SelfStopping;

    public JointValues Connect(JointValues believed) => ConnectLimb(believed).First;

    public LimbValues ConnectLimb(LimbValues believed)
    {
        if (clock.NowMs < UnpluggedUntilMs)
        {
            // Garbage from a device that is not yet back must do no more harm than its silence.
            return random.OneIn(4) ? LimbValues.All(float.NaN) : throw new IOException("unplugged");
        }

        for (int joint = 0; IsMovedByHand && joint < Limb.Names.Length; joint++)
        {
            believed[joint] = random.NextSingle();
        }

        if (IsMovedByHand || !_hasBeenConnected)
        {
            oracle.FoundAt(believed);
            Touch?.TakeObject();
            Touch?.Follow(believed);
        }

        (_isConnected, _hasBeenConnected, IsMovedByHand) = (true, true, false);
        return believed;
    }

    public void Write(in Command command)
    {
        if (!_isConnected || clock.NowMs < UnpluggedUntilMs)
        {
            _isConnected = false;
            halts.Strike(Cause.FailedWrite);
            throw new IOException("unplugged");
        }

        if (Grasp?.Check(command, oracle.Positions) is { } broken)
        {
            oracle.Fail(broken);
        }

        oracle.Check(command);
        Touch?.Follow(command.LimbPositions);
        (double blockMs, NextWriteBlocksMs) = (NextWriteBlocksMs, 0);
        if (blockMs > 0)
        {
            BlockedUntilMs = double.PositiveInfinity;
            clock.Block(blockMs);
            BlockedUntilMs = clock.NowMs;
        }
    }

    public Feedback? Feel() => Touch?.Feel();

    public void Dispose() { }
}
