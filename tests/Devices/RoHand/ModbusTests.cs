using ProstheticController.Devices.RoHand;

namespace ProstheticController.Tests.Devices.RoHand;

public class ModbusTests
{
    private static readonly byte[] ReadPositions = Modbus.Read(2, 1145, 6);

    /// <summary>As pymodbus answers with 1, 2, 3, 4, 5 and 65535.</summary>
    private static readonly byte[] Positions = Convert.FromHexString("02030C00010002000300040005FFFF1E9C");

    [Fact]
    public void Frames_are_those_of_the_makers_document()
    {
        byte[] write = Modbus.Write(2, 1135, [0, 0x8000, 0x8000, 0x8000, 0x8000, 0]);
        Assert.Equal("0210046F00060C0000800080008000800000005806", Convert.ToHexString(write));
        Assert.Equal("0203047900061512", Convert.ToHexString(ReadPositions));
        Assert.Equal(0, Modbus.FindReply(write, Convert.FromHexString("0210046F00067115"))!.Exception);
        Assert.Equal(4, Modbus.FindReply(write, Convert.FromHexString("029004BDC3"))!.Exception);
        Assert.Null(Modbus.FindReply(write, write));
    }

    [Fact]
    public void A_reply_is_found_among_an_echo_and_stray_bytes_and_a_damaged_one_never()
    {
        var random = new Random(1);
        for (int run = 0; run < 5000; run++)
        {
            byte[] noise = random.GetItems<byte>([0, 2, 3, 12, 0x83, 0xFF], random.Next(12));
            Assert.Equal(
                [1, 2, 3, 4, 5, 65535],
                Modbus.FindReply(ReadPositions, [.. ReadPositions, .. noise, .. Positions, .. noise])!.Values
            );

            int at = random.Next(Positions.Length);
            byte[] damaged =
                run % 2 == 0
                    ? [.. Positions[..at], (byte)(Positions[at] ^ random.Next(1, 256)), .. Positions[(at + 1)..]]
                    : [.. Positions[..at], .. Positions[(at + 1)..]];
            Assert.Null(Modbus.FindReply(ReadPositions, damaged));
        }
    }
}
