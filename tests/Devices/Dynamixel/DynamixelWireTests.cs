using ProstheticController.Devices.Dynamixel;
using ProstheticController.Simulation.Emulators.Dynamixel;

namespace ProstheticController.Tests.Devices.Dynamixel;

/// <summary>The packets are the examples of the ROBOTIS e-Manual.</summary>
public class DynamixelWireTests
{
    private const string ReadPosition = "FFFFFD00 01 0700 02 8400 0400 1D15";
    private const string Position166 = "FFFFFD00 01 0800 55 00 A6000000 8CC0";
    private const string Goal512 = "FFFFFD00 01 0900 03 7400 00020000 CA89";
    private const string Goals = "FFFFFD00 FE 1100 83 7400 0400 01 96000000 02 AA000000 8287";
    private const string ReadHeat = "FFFF 01 04 02 2B 01 CC";
    private const string Heat32 = "FFFF 01 03 00 20 DB";
    private const string FirstGoals = "FFFF FE 0E 83 1E 04 00 10005001 01 20026003 67";

    [Fact]
    public void The_driver_writes_and_reads_the_makers_packets()
    {
        (Packets first, Packets second) = (new(1), new(2));
        Assert.Equal(Bytes(ReadPosition), second.Read(1, 132, 4));
        Assert.Equal(Bytes(Goal512), second.Write(1, 116, Bytes("00020000")));
        Assert.Equal(Bytes(Goals), second.SyncWrite(116, [(1, Bytes("96000000")), (2, Bytes("AA000000"))]));
        Assert.Equal(Bytes("A6000000"), second.FindReply(1, Bytes($"00FF {Position166}"))!.Data);
        Assert.Equal(Bytes(ReadHeat), first.Read(1, 43, 1));
        Assert.Equal(Bytes(FirstGoals), first.SyncWrite(30, [(0, Bytes("10005001")), (1, Bytes("20026003"))]));
        Assert.Equal([32], first.FindReply(1, Bytes(Heat32))!.Data);
        Assert.Equal(0x24, first.FindReply(1, Bytes("FFFF 01 02 24 D8"))!.Error);
    }

    [Theory]
    [InlineData(1, Heat32)]
    [InlineData(2, Position166)]
    public void No_reply_with_a_flipped_bit_is_believed(int protocol, string reply)
    {
        for (int bit = 0; bit < 8 * Bytes(reply).Length; bit++)
        {
            byte[] broken = Bytes(reply);
            broken[bit / 8] ^= (byte)(1 << (bit % 8));
            Assert.Null(new Packets(protocol).FindReply(1, broken));
        }
    }

    [Fact]
    public void The_emulator_answers_and_obeys_the_makers_packets()
    {
        var servo = new EmulatedServo(166) { Celsius = 32 };
        var bus = new EmulatedBus(new Dictionary<int, EmulatedServo> { [1] = servo });
        Assert.Equal(Bytes(Position166), bus.Take(Bytes(ReadPosition)));
        Assert.Equal(Bytes("FFFFFD00 01 0400 55 00 A10C"), bus.Take(Bytes(Goal512)));
        Assert.Empty(bus.Take(Bytes(Goals)));
        Assert.Equal(Bytes("96000000"), servo.Read(isFirst: false, 116, 4));
        Assert.Equal(Bytes(Heat32), bus.Take(Bytes(ReadHeat)));
        Assert.Empty(bus.Take(Bytes(FirstGoals)));
        servo.Advance(TimeSpan.FromSeconds(5));
        Assert.Equal(0x220, servo.Position);
    }

    private static byte[] Bytes(string hex) => Convert.FromHexString(hex.Replace(" ", "", StringComparison.Ordinal));
}
