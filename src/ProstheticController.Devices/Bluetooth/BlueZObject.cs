using Tmds.DBus.Protocol;

namespace ProstheticController.Devices.Bluetooth;

/// <summary>One interface of an object on the bus, with some of its properties as they were at one moment.</summary>
internal sealed record BlueZObject(string Path, string Interface, Dictionary<string, VariantValue> Properties)
{
    public const string Adapter = "org.bluez.Adapter1";
    public const string Device = "org.bluez.Device1";
    public const string Characteristic = "org.bluez.GattCharacteristic1";

    public string? Text(string name) => Find(name, VariantValueType.String)?.GetString();

    public bool? Flag(string name) => Find(name, VariantValueType.Bool)?.GetBool();

    public short? Number(string name) => Find(name, VariantValueType.Int16)?.GetInt16();

    public byte[]? Bytes(string name) => Find(name, VariantValueType.Array)?.GetArray<byte>();

    public string[] Texts(string name) => Find(name, VariantValueType.Array)?.GetArray<string>() ?? [];

    public bool IsBeneath(BlueZObject parent) => Path.StartsWith($"{parent.Path}/", StringComparison.Ordinal);

    /// <summary>Reads the reply to <c>GetManagedObjects</c>.</summary>
    public static List<BlueZObject> ReadAll(Message message, object? state)
    {
        List<BlueZObject> objects = [];
        Reader reader = message.GetBodyReader();
        for (ArrayEnd paths = reader.ReadDictionaryStart(); reader.HasNext(paths); )
        {
            string path = reader.ReadObjectPathAsString();
            for (ArrayEnd interfaces = reader.ReadDictionaryStart(); reader.HasNext(interfaces); )
            {
                objects.Add(new(path, reader.ReadString(), reader.ReadDictionaryOfStringToVariantValue()));
            }
        }

        return objects;
    }

    /// <summary>Reads a <c>PropertiesChanged</c> signal.</summary>
    public static BlueZObject ReadChange(Message message, object? state)
    {
        Reader reader = message.GetBodyReader();
        return new(message.PathAsString!, reader.ReadString(), reader.ReadDictionaryOfStringToVariantValue());
    }

    private VariantValue? Find(string name, VariantValueType type) =>
        Properties.TryGetValue(name, out VariantValue value) && value.Type == type ? value : default(VariantValue?);
}
