using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using ProstheticController.Clinic.Calibrating;
using ProstheticController.Clinic.Lifting;
using ProstheticController.Service.Backups;
using ProstheticController.Service.Exercising;
using ProstheticController.Service.Port;
using ProstheticController.Service.Records;
using ProstheticController.Service.State;
using ProstheticController.Service.Streaming;
using ProstheticController.Service.Timings;
using ProstheticController.Service.Usage;

namespace ProstheticController.Service;

/// <summary>All that the service sends, takes or stores as JSON.</summary>
[JsonSerializable(typeof(Status))]
[JsonSerializable(typeof(LiveFrame))]
[JsonSerializable(typeof(LatencyView))]
[JsonSerializable(typeof(ProfileView))]
[JsonSerializable(typeof(ShelfIndex))]
[JsonSerializable(typeof(TuningBook))]
[JsonSerializable(typeof(StoredMemory))]
[JsonSerializable(typeof(Assessment))]
[JsonSerializable(typeof(AssessmentSummary[]))]
[JsonSerializable(typeof(CalibrationOrder))]
[JsonSerializable(typeof(CheckInOrder))]
[JsonSerializable(typeof(DropOrder))]
[JsonSerializable(typeof(GripOrder))]
[JsonSerializable(typeof(RepeatOrder))]
[JsonSerializable(typeof(AcceptOrder))]
[JsonSerializable(typeof(AssessmentOrder))]
[JsonSerializable(typeof(FaultOrder))]
[JsonSerializable(typeof(MotionOrder))]
[JsonSerializable(typeof(SavedBox[]))]
[JsonSerializable(typeof(BoxList))]
[JsonSerializable(typeof(RosterChoice))]
[JsonSerializable(typeof(WearerEntry[]))]
[JsonSerializable(typeof(WearerAliases))]
[JsonSerializable(typeof(StoredDraft))]
[JsonSerializable(typeof(WearerDetails))]
[JsonSerializable(typeof(UsageDays))]
[JsonSerializable(typeof(BackupContents))]
[JsonSerializable(typeof(Restored))]
[JsonSerializable(typeof(Help))]
[JsonSerializable(typeof(Marker))]
[JsonSerializable(typeof(RenameOrder))]
[JsonSerializable(typeof(Access))]
[JsonSerializable(typeof(Pairing))]
[JsonSerializable(typeof(Failure))]
[JsonSerializable(typeof(JsonObject))]
internal sealed partial class ServiceJson : JsonSerializerContext
{
    private static readonly ServiceJson Configured = new(
        new JsonSerializerOptions
        {
            PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
            RespectNullableAnnotations = true,
            RespectRequiredConstructorParameters = true,
            AllowDuplicateProperties = false,
            Converters =
            {
                Named<CalibrationKind>(),
                Named<CalibrationBasis>(),
                Named<LiftStage>(),
                Named<Phase>(),
                Named<Role>(),
                Named<Side>(),
                Named<TestKind>(),
            },
        }
    );

    public static JsonTypeInfo<T> Of<T>() => (JsonTypeInfo<T>)Configured.GetTypeInfo(typeof(T))!;

    private static JsonStringEnumConverter<T> Named<T>()
        where T : struct, Enum => new(JsonNamingPolicy.SnakeCaseLower, allowIntegerValues: false);
}
