using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Devices.Current;

namespace ProstheticController.Devices.Dynamixel;

/// <summary>The servo that moves one joint.</summary>
/// <param name="MinCount">At position 0. It is the larger of the two for a servo that is mounted the other way.</param>
/// <param name="LetsGo">As in <see cref="Load"/>.</param>
internal sealed record BusServo(int Joint, byte Id, int MinCount, int MaxCount, bool LetsGo)
{
    /// <summary>Of its present current, or under Protocol 1.0 of its load. The default is an XM430's.</summary>
    public double AmpsPerCount { get; init; } = 0.00269;

    /// <summary>Its current says nothing of force until the config says what.</summary>
    public ForceScale Scale { get; init; } = ForceScale.Usual with { NewtonsPerA = null };

    public string Name => $"the {Limb.Spoken(Joint)}'s servo (id {Id})";

    public int CountAt(float position) => (int)Math.Round(double.Lerp(MinCount, MaxCount, position));

    /// <summary>Outside 0 to 1 for a count beyond its travel.</summary>
    public float PositionOf(int count) => (float)(count - MinCount) / (MaxCount - MinCount);
}

/// <summary>The config file's <c>dynamixel</c> section.</summary>
/// <param name="MostRpm">Each servo's own limit, which also holds if a goal is ever far away.</param>
internal sealed record DynamixelWiring(int Protocol, int Baud, double MostRpm, IReadOnlyList<BusServo> Servos)
{
    public const int HighestId = 252;
    private const int HighestCount = 4095;

    /// <exception cref="InputException">Anything in the section is wrong.</exception>
    public static DynamixelWiring Read(Settings section)
    {
        section.Allow("protocol", "baud", "max_rpm", "servos");
        List<BusServo> servos = [];
        foreach ((string name, Settings servo) in section.Section("servos")?.Allow(Limb.Names).Sections() ?? [])
        {
            int joint = Limb.Names.IndexOf(name);
            servo.Allow(["id", "min_count", "max_count", "amps_per_count", Load.Setting, .. ForceScale.SettingNames]);
            var own = new BusServo(
                joint,
                (byte)(
                    servo.Whole("id", 0, HighestId)
                    ?? throw servo.Error("id", "is missing", $"give the servo's, from 0 to {HighestId}")
                ),
                servo.Whole("min_count", 0, HighestCount) ?? 1536,
                servo.Whole("max_count", 0, HighestCount) ?? 2560,
                Load.LetsGo(joint, servo.Flag(Load.Setting))
            );
            own = own with
            {
                AmpsPerCount = servo.Number("amps_per_count", 0.0001, 0.1) ?? own.AmpsPerCount,
                Scale = own.Scale.With(servo),
            };
            servos.Add(
                own.MinCount == own.MaxCount
                    ? throw servo.Error("max_count", "equals min_count", "give the counts at the two ends of travel")
                : servos.Find(other => other.Id == own.Id) is { } twin
                    ? throw servo.Error("id", $"is also that of {Limb.Names[twin.Joint]}", "give each servo its own")
                : own
            );
        }

        int protocol = section.Whole("protocol", 1, 2) ?? 2;
        return new(
            protocol,
            section.Whole("baud", 9600, 4_500_000) ?? 57_600,
            section.Number("max_rpm", 1, 100) ?? 30,
            servos
        );
    }
}
