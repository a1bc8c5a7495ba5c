namespace ProstheticController.Devices.Pwm;

/// <summary>What moves one joint. It touches no hardware until it is asked to.</summary>
internal interface IJointDrive : IDisposable
{
    int Joint { get; }

    /// <summary>For people, such as "servo on PWM channel 0".</summary>
    string Description { get; }

    /// <summary>Opens it, or opens it again after a failure, without moving it. Returns where the joint is.</summary>
    /// <param name="believed">Where it is if nothing else tells.</param>
    float Connect(float believed);

    /// <param name="velocity">In ranges per second.</param>
    void Follow(float position, float velocity);

    /// <summary>Stops it as far as is still possible, and does not throw.</summary>
    void Halt();

    /// <summary>Switches it off, whichever process opened it.</summary>
    void Cut();

    /// <summary>Throws if <see cref="Connect"/> would, without changing anything.</summary>
    void Examine();

    /// <summary>The board's own channel that drives it, if one does.</summary>
    PwmPort? Port { get; }
}
