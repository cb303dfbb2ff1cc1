Optimal - objective value 0.63000000
      0 v0_x_sHertogenbosN3_Zwolle_Enschede                 1                       0
      1 v1_x_Delft_sHertogenbosN3_Zwolle                    1                       0
      2 v2_y_sHertogenbosN3_Zwolle_Enschede                 1                    0.63
      3 v3_y_Delft_sHertogenbosN3_Zwolle                    1                       0
