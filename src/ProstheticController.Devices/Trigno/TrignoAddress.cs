namespace ProstheticController.Devices.Trigno;

/// <summary>Where the Trigno Control Utility listens, and what is wanted of it.</summary>
/// <param name="Port">The command port, which the data ports follow.</param>
/// <param name="Sensors">Slots, in the order of the profile's channels. If null, all that are switched on.</param>
internal sealed record TrignoAddress(string Host, int Port, int[]? Sensors, bool WantsAcceleration)
{
    public const int Slots = 16;

    private const string Form = "trigno://HOST[:PORT][?sensors=1-4,7][&acceleration=on]";
    private const int UsualPort = 50040;
    private const int HighestPort = ushort.MaxValue - 4;

    /// <exception cref="InputException">The address is wrong.</exception>
    public static TrignoAddress From(Address address, bool needsAcceleration = false)
    {
        address.Expect(Form, hasTarget: true, "sensors", "acceleration");
        if (
            !Uri.TryCreate($"trigno://{address.Target}", UriKind.Absolute, out Uri? uri)
            || uri
                is not { Host: not "", UserInfo: "", PathAndQuery: "/", Fragment: "", Port: not 0 and <= HighestPort }
        )
        {
            throw address.Error($"write it as {Form}, with a port from 1 to {HighestPort}");
        }

        return new TrignoAddress(
            uri.Host,
            uri.IsDefaultPort ? UsualPort : uri.Port,
            address.List("sensors", "sensor", Slots),
            address.Switch("acceleration") ?? needsAcceleration
        );
    }

    public override string ToString() => $"Trigno at {Host}:{Port}";
}
