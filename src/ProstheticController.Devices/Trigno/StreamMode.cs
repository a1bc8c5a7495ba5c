using ProstheticController.Signals;

namespace ProstheticController.Devices.Trigno;

/// <summary>The utility's settings, as chosen for a rate.</summary>
/// <param name="RateHz">Null if the server will not say.</param>
/// <param name="UsesLegacyPorts">The rate is had only there.</param>
internal sealed record StreamMode(double? RateHz, bool UsesLegacyPorts = false)
{
    private const double FrameS = 0.0135;
    private const string Compatibility = "BACKWARDS COMPATIBILITY";

    /// <summary>What backwards compatibility gives, whatever rate the server claims then.</summary>
    private static readonly (string Upsampling, StreamMode Mode)[] Resampled =
    [
        ("ON", new(27 / FrameS)),
        ("OFF", new(15 / FrameS)),
        ("OFF", new(26 / FrameS, UsesLegacyPorts: true)),
    ];

    /// <summary>The sensors' own rate if that is the wanted one, or else a resampled one that is.</summary>
    /// <param name="slot">Of any sensor that is in use.</param>
    public static StreamMode Choose(CommandPort server, int slot, double? wantedHz)
    {
        server.Set("ENDIAN", "LITTLE", server.AskWhich("ENDIANNESS?", "LITTLE", "BIG"));
        string? found = server.AskWhether($"{Compatibility}?") switch
        {
            true => "ON",
            false => "OFF",
            null => null,
        };
        bool hasCompatibility = server.Set(Compatibility, "OFF", found);
        var own = new StreamMode(AskRate(server, slot));
        bool Suits(StreamMode mode) => new SensorLayout(1, mode.RateHz ?? 0).Matches(new(1, wantedHz ?? 0));
        if (
            wantedHz is null
            || Suits(own)
            || !hasCompatibility
            || Resampled.FirstOrDefault(each => Suits(each.Mode)) is not (string upsampling, StreamMode chosen)
        )
        {
            return own;
        }

        server.Set(Compatibility, "ON", found is null ? null : "OFF");
        server.Set("UPSAMPLE", upsampling, server.AskWhich("UPSAMPLING?", "ON", "OFF"));
        return chosen;
    }

    private static double? AskRate(CommandPort server, int slot)
    {
        return Positive(server.AskNumber("MAX SAMPLES EMG?") / Positive(server.AskNumber("FRAME INTERVAL?")))
            ?? Positive(server.AskNumber($"SENSOR {slot} CHANNEL 1 RATE?"))
            ?? Positive(server.AskNumber("RATE?"));

        static double? Positive(double? number) => number > 0 ? number : null;
    }
}
