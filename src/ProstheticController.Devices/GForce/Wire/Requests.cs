namespace ProstheticController.Devices.GForce.Wire;

/// <summary>What is written to the command characteristic: an opcode, then little-endian arguments.</summary>
internal static class Requests
{
    private const ushort AllChannels = 0x00FF;
    private const byte EmgFlag = 0x80;
    private const byte AccelerationFlag = 0x01;

    public static byte[] GetModel => [0x03];

    public static byte[] GetBattery => [0x08];

    public static byte[] CountPackets => [0x26, 0x01];

    public static byte[] GetFormat => [0x46];

    public static byte[] Stop => Switch(0);

    public static byte[] SetFormat(EmgFormat format) =>
        [0x3F, .. UInt16(format.RateHz), .. UInt16(AllChannels), EmgFormat.BatchBytes, (byte)format.Bits];

    public static byte[] Start(bool acceleration) => Switch(acceleration ? EmgFlag | AccelerationFlag : EmgFlag);

    public static byte[] Motor(bool isOn) => [0x24, (byte)(isOn ? 1 : 0)];

    private static byte[] Switch(int flags) => [0x4F, .. UInt16(flags), 0, 0];

    private static byte[] UInt16(int value) => [(byte)value, (byte)(value >> 8)];
}
