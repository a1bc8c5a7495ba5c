namespace ProstheticController.Devices.Pwm;

/// <summary>A channel that sends a servo its pulses, 50 a second. Disposing it ends them, unless it was made to hold.</summary>
internal interface IPulses : IDisposable
{
    const int FrameHz = 50;

    string Description { get; }

    /// <summary>The width that the channel was left at, by this process or an earlier one, if any.</summary>
    double? LeftoverUs();

    /// <param name="carryOn">Whether pulses that are being sent may continue, which they do at <paramref name="pulseUs"/>.</param>
    void Open(int pulseUs, bool carryOn);

    void Send(int pulseUs);

    /// <summary>Throws if the channel has gone. For the steps at which there is nothing to send.</summary>
    void Check();

    /// <summary>Ends the pulses, whichever process started them.</summary>
    void Cut();

    /// <inheritdoc cref="IJointDrive.Examine"/>
    void Examine();

    /// <inheritdoc cref="IJointDrive.Port"/>
    PwmPort? Port => null;
}
