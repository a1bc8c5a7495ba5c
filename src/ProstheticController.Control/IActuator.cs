using ProstheticController.Control.Feeling;
using ProstheticController.Safety;

namespace ProstheticController.Control;

/// <summary>A limb, or its motors. One thread uses it at a time, and it may block and allocate.</summary>
public interface IActuator : IDisposable
{
    /// <summary>For people, such as "virtual hand".</summary>
    string Description { get; }

    /// <summary>What the wearer should know although the limb works, such as a stalled finger. Any thread may read it.</summary>
    string? Notice => null;

    /// <summary>The joint takes only a speed, and has end stops of its own. See <see cref="SafetyGate.SelfStopping"/>.</summary>
    bool StopsItself(int joint) => false;

    /// <summary>Of a limb that has digits: the hand has a motor besides theirs, as when only its thumb moves apart.</summary>
    bool HasHandMotor => false;

    /// <summary>Takes hold of the device without moving it. It is called again, until it succeeds, after a write fails.</summary>
    /// <param name="believed">Where the joints were last sent.</param>
    /// <returns>Where they are, from 0 to 1, as far as the device can tell.</returns>
    JointValues Connect(JointValues believed);

    /// <summary>The same for every joint. An actuator that drives any beyond the first ones has its own.</summary>
    LimbValues ConnectLimb(LimbValues believed) => believed.With(Connect(believed.First));

    /// <summary>Called at least every 50 ms, in every state. Throwing puts the controller in holding.</summary>
    void Write(in Command command);

    /// <summary>The latest that the limb has told, with its age; null if it has told nothing. It neither waits nor throws.</summary>
    internal Feedback? Feel() => null;
}
