using System.Buffers.Binary;
using System.Device.I2c;
using System.Globalization;
using ProstheticController.Control.Configuration;

namespace ProstheticController.Devices;

/// <summary>The registers of one chip on the board's I2C. It is opened at its first use, and each failure names the remedy.</summary>
internal sealed class I2cChip(string name, int bus, int address) : IDisposable
{
    private I2cDevice? _device;

    public static int BusIn(Settings settings) => settings.Whole("bus", 0, 255) ?? 1;

    /// <summary>JSON has no hexadecimal numbers, and data sheets have nothing else.</summary>
    public static int AddressIn(Settings settings, int usual, int least, int most) =>
        (settings.Text("address") ?? $"0x{usual:x2}") is ['0', 'x' or 'X', .. string digits]
        && int.TryParse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out int given)
        && given >= least
        && given <= most
            ? given
            : throw settings.Error(
                "address",
                "is not understood",
                $"give one from \"0x{least:x2}\" to \"0x{most:x2}\""
            );

    /// <exception cref="IOException">It does not answer. So for every method.</exception>
    public byte Read(int register) => Read(register, 1)[0];

    /// <summary>A register of 16 bits, high byte first.</summary>
    public ushort ReadWord(int register) => BinaryPrimitives.ReadUInt16BigEndian(Read(register, 2));

    public void Write(params byte[] registerAndValues) => Transfer(device => device.Write(registerAndValues));

    public void Dispose() => _device?.Dispose();

    private byte[] Read(int register, int length)
    {
        byte[] values = new byte[length];
        Transfer(device => device.WriteRead([(byte)register], values));
        return values;
    }

    private void Transfer(Action<I2cDevice> transfer)
    {
        try
        {
            transfer(_device ??= I2cDevice.Create(new I2cConnectionSettings(bus, address)));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            string remedy = _device is null
                ? "add dtparam=i2c_arm=on to /boot/firmware/config.txt, run 'sudo modprobe i2c-dev', and add this user to the i2c group"
                : "check its wiring, power and address";
            throw new IOException($"the {name} at 0x{address:x2} on /dev/i2c-{bus} does not answer; {remedy}", error);
        }
    }
}
