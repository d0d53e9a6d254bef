import type { Model } from "../../../face/model";
import type { RadioView } from "../../contract";

export type WorkshopModel = Model<RadioView>;
