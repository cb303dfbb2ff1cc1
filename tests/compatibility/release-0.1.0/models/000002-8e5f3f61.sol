Optimal - objective value 0.63000000
      0 v0_x_Delft_Zwolle_sHertogenbosN3                    1                       0
      1 v1_x_Zwolle_sHertogenbosN3_Enschede                 1                       0
      2 v2_y_Delft_Zwolle_sHertogenbosN3                    1                       0
      3 v3_y_Zwolle_sHertogenbosN3_Enschede                 1                    0.63
