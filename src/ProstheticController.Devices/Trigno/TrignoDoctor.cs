using ProstheticController.Signals;

namespace ProstheticController.Devices.Trigno;

/// <summary>Goes through the driver's own steps, and listens for long enough to measure the rate.</summary>
internal static class TrignoDoctor
{
    /// <summary>For a server that states no rate, when there is no profile either.</summary>
    private const double UsualRateHz = 2000;

    /// <param name="profile">The layout for which the profile was made, if there is one.</param>
    /// <exception cref="IOException">A problem beyond which nothing can be examined.</exception>
    /// <exception cref="InputException">Likewise.</exception>
    public static IEnumerable<Finding> Examine(string subject, TrignoAddress address, SensorLayout? profile)
    {
        using var server = new CommandPort(address, owed: [], CancellationToken.None);
        StreamDescription description = StreamDescription.Take(server, address, profile);
        var layout = new SensorLayout(description.Indices.Length, description.RateHz ?? profile?.RateHz ?? UsualRateHz);
        yield return new(subject, description.Greeting);
        yield return new(
            subject,
            $"sensors {string.Join(',', description.Sensors.Select(sensor => sensor.Slot))}: {layout}{(description.RateHz is null ? " (assumed; the server states no rate)" : "")}"
        );
        layout.RequireMatch(profile ?? layout, address.ToString());

        using var stream = new TrignoStream(server, address, description, Patience.Usual);
        var health = new StreamHealth(address, description, layout, TimeProvider.System);
        stream.Start(CancellationToken.None);
        while (health.Rate.MeasuredHz is null)
        {
            stream.Read(health.Add, CancellationToken.None);
            health.EndPacket();
        }

        yield return new(subject, $"{health.Rate.MeasuredHz:0} Hz measured");
        if ((health.Problem ?? health.SilentSensors) is { } problem)
        {
            yield return new(subject, problem, IsProblem: true);
        }
    }
}
