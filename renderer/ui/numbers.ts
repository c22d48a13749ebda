export * from "../../core/base/numberText";
